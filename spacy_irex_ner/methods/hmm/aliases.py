"""The external sub-feature: whether words are an alias of an entity found earlier in the text."""

from collections.abc import Iterator, Sequence

LONGEST_ALIAS = 8

_Alias = tuple[str, ...]


class RecognizedList:
    """The entities of one document so far, under each of their aliases."""

    def __init__(self) -> None:
        self._features: dict[_Alias, list[str]] = {}
        self._longest: dict[str, int] = {}

    def add(self, words: Sequence[str], label: str) -> None:
        """The latest entity wins an alias, but a whole name outranks a part of another."""
        for kind, alias in _aliases(tuple(words)):
            if len(alias) <= LONGEST_ALIAS and (kind == "same" or alias not in self._features):
                places = ["whole"] if len(alias) == 1 else _places(len(alias))
                self._features[alias] = [f"{label}:{kind}:{place}" for place in places]
                self._longest[alias[0]] = max(len(alias), self._longest.get(alias[0], 0))

    def macro_context(self, words: Sequence[str]) -> list[str]:
        """For each word, `label:kind of alias:place in the alias` by the longest match, or ""."""
        features = [""] * len(words)
        for start in [at for at, word in enumerate(words) if word in self._longest]:
            if features[start]:
                continue
            for end in range(min(start + self._longest[words[start]], len(words)), start, -1):
                if found := self._features.get(tuple(words[start:end])):
                    features[start:end] = found
                    break
        return features


def _places(length: int) -> list[str]:
    return ["first", *["middle"] * (length - 2), "last"]


def _aliases(words: _Alias) -> Iterator[tuple[str, _Alias]]:
    yield "same", words
    if len(words) == 1:
        return
    for kind, word in (("first-word", words[0]), ("last-word", words[-1])):
        if word[0].isalpha() and not word.islower():
            yield kind, (word,)
    # United Nations gives UN and U.N., and 東京 大学 gives 東大.
    initials = [word[0] for word in words if word[0].isalpha() and not word[0].islower()]
    if len(initials) > 1:
        yield "initials", ("".join(initials),)
        yield "initials", (".".join(initials) + ".",)
