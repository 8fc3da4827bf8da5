"""Splits any number of tokens in one pass, and keeps the Doc's other annotations right.

spaCy's retokenizer walks the whole Doc for each split, and leaves heads, sentence starts and
`doc.spans` wrong. So the Doc is built again, in place.
"""

from collections.abc import Iterable

import numpy as np
from spacy.tokens import Doc, Span, SpanGroup

_COLUMNS = [
    *("ORTH", "SPACY", "LEMMA", "NORM", "TAG", "POS", "MORPH", "SENT_START", "HEAD", "DEP"),
    *("ENT_IOB", "ENT_TYPE", "ENT_KB_ID", "ENT_ID"),
]
_KEPT = (
    *("cats", "sentiment", "has_unknown_spaces", "user_data"),
    *("user_hooks", "user_span_hooks", "user_token_hooks"),
)
_INSIDE_ENTITY = 1
_NOT_SENTENCE_START = np.int64(-1).view(np.uint64)


def can_split(doc: Doc) -> bool:
    """GiNZA's bunsetsu and clause data follow from its parse, and can't be repaired."""
    return "bunsetu_heads" not in doc.user_data


def split_tokens(doc: Doc, offsets: Iterable[int]) -> None:
    """Start a token at each character offset, all of which lie inside tokens.

    The pieces keep the tag and the part of speech. The last one takes the token's place in the
    parse, since Japanese compounds are headed on the right.
    """
    cuts = np.array(sorted(set(offsets)))
    starts = doc.to_array("IDX").view(np.int64)
    owners = starts.searchsorted(cuts) - 1
    pieces = np.bincount(owners, minlength=len(doc)) + 1
    firsts = np.concatenate(([0], pieces.cumsum()))
    source = np.repeat(np.arange(len(doc)), pieces)

    columns = {name: doc.to_array(name)[source] for name in _COLUMNS if _is_used(doc, name)}
    if "HEAD" in columns:
        heads = firsts[source + columns["HEAD"].view(np.int64) + 1] - 1
        columns["HEAD"] = (heads - np.arange(len(source))).view(np.uint64)
    taken = 0
    for owner in np.flatnonzero(pieces > 1).tolist():
        inner = (cuts[taken : taken + pieces[owner] - 1] - starts[owner]).tolist()
        taken += len(inner)
        _describe_pieces(doc, owner, inner, columns, int(firsts[owner]))
    _rebuild(doc, columns, source, firsts)


def _is_used(doc: Doc, name: str) -> bool:
    if name in ("ORTH", "SPACY", "NORM"):
        return True
    return doc.has_annotation({"HEAD": "DEP"}.get(name, name))


def _describe_pieces(
    doc: Doc, owner: int, cuts: list[int], columns: dict[str, np.ndarray], first: int
) -> None:
    token, strings = doc[owner], doc.vocab.strings
    text, last = token.text, first + len(cuts)
    words = [strings.add(text[a:b]) for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
    every, leading, trailing = (
        slice(first, last + 1),
        slice(first, last),
        slice(first + 1, last + 1),
    )

    def put(name: str, where: slice | int, value: object) -> None:
        if name in columns:
            columns[name][where] = value

    put("ORTH", every, words)
    put("NORM", every, 0)  # the word's own
    put("SPACY", leading, False)
    put("SENT_START", trailing, _NOT_SENTENCE_START)
    if token.lemma:
        put("LEMMA", every, words)
    if token.has_morph():
        # The reading can't be shared out, and inflection belongs to the end of a word.
        features = token.morph.to_dict()
        features.pop("Reading", None)
        put("MORPH", leading, doc.vocab.morphology.add({}))
        put("MORPH", last, doc.vocab.morphology.add(features))
    if token.has_dep():
        put("HEAD", leading, range(len(cuts), 0, -1))
        put("DEP", leading, strings.add("compound"))
    if token.ent_type:
        put("ENT_IOB", trailing, _INSIDE_ENTITY)


def _rebuild(
    doc: Doc, columns: dict[str, np.ndarray], source: np.ndarray, firsts: np.ndarray
) -> None:
    """`source` gives each new token's old index, and `firsts` each old token's new one."""
    kept = {name: getattr(doc, name) for name in _KEPT}
    tensor, old_memory, old_length = doc.tensor, doc.mem, len(doc)
    groups = [
        (key, group, [(s.start, s.end, s.label, s.kb_id, s.id) for s in group])
        for key, group in doc.spans.items()
    ]
    words, spaces = columns.pop("ORTH").tolist(), columns.pop("SPACY").astype(bool).tolist()
    Doc.__init__(doc, doc.vocab, words=words, spaces=spaces)
    # A Token that someone still holds points into the old memory.
    doc.mem.own_pyref(old_memory)
    doc.from_array(list(columns), np.array(list(columns.values())).T)  # type: ignore[arg-type]
    for name, value in kept.items():
        setattr(doc, name, value)
    doc.tensor = tensor[source] if tensor is not None and len(tensor) == old_length else tensor
    for key, group, old_spans in groups:
        spans = [
            Span(doc, firsts[start], firsts[end], label, kb_id=kb_id, span_id=span_id)
            for start, end, label, kb_id, span_id in old_spans
        ]
        doc.spans[key] = SpanGroup(doc, name=group.name, attrs=group.attrs, spans=spans)
    if sub_tokens := doc.user_data.get("sub_tokens"):
        whole = np.diff(firsts) == 1
        doc.user_data["sub_tokens"] = [sub_tokens[old] if whole[old] else None for old in source]
