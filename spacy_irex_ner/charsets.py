"""Tells which encoding a user's bytes are in, or that they leave it in doubt."""

import codecs
import re

UTF8 = "utf-8"
EUC_JP = "euc_jp"

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: UTF8,
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]|\x1b\$[B@]")  # The escape starts ISO-2022-JP's kanji.
_FIRST_RARE_KANJI = b"\x98\x9f"  # JIS level 2, in CP932
_HALF_WIDTH_WORD = re.compile("(?:[ｳｶ-ﾄ]ﾞ|[ﾊ-ﾎ][ﾞﾟ]|[ｱ-ﾝ])(?:[ｳｶ-ﾄ]ﾞ|[ﾊ-ﾎ][ﾞﾟ]|[･-ﾝ])+(?![ﾞﾟ])")
# What an accent or a curly quote of a Western encoding looks like when read as Japanese.
_STRAY_IN_LATIN_WORD = re.compile("(?<=[a-z])[一-鿿](?=[a-z ,.]|$)", re.MULTILINE)
# A few kanji of EUC-JP are also valid UTF-8, for rare letters: 年 is ǯ.
_CHANCE_UTF8 = re.compile(r"[\x00-\x7f]*+[\u01c0-\u02af][\x00-\x7f\u01c0-\u02af]*")
_PLAUSIBLE = 0.6


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte order mark names."""
    return next((name for mark, name in _BYTE_ORDER_MARKS.items() if start.startswith(mark)), None)


def plain_ascii_length(data: bytes) -> int:
    """How many bytes at the start mean the same in every encoding that needs no mark."""
    match = _BEYOND_ASCII.search(data)
    return match.start() if match else len(data)


def looks_like_utf16(start: bytes) -> bool:
    """Whether NULs fall as they do in UTF-16: beside every line feed, or in every other byte."""
    fewer, more = sorted([start[0::2].count(0), start[1::2].count(0)])
    line_feeds = start.count(b"\n")
    paired = max(start.count(b"\n\0"), start.count(b"\0\n"))
    return more > 4 * fewer and (more > max(4, len(start) // 3) or paired > max(2, line_feeds / 2))


def is_utf8(sample: bytes) -> bool:
    return not sample.isascii() and "\ufffd" not in _decode(sample, UTF8)


def guess_encoding(sample: bytes) -> str | None:
    """The one encoding in which `sample` reads as text, if there is exactly one."""
    if sample.isascii():
        return "iso2022_jp_ext"
    as_utf8 = _decode(sample, UTF8)
    damaged = as_utf8.count("\ufffd")
    if not damaged:
        is_chance = _CHANCE_UTF8.fullmatch(as_utf8) and "\ufffd" not in _decode(sample, EUC_JP)
        return None if is_chance else UTF8
    # Slightly damaged UTF-8 is still UTF-8, and reading it will name the line.
    if sum(map(_is_common, as_utf8)) >= damaged:
        return UTF8
    readings = {name: _decode(sample, name) for name in ("cp932", EUC_JP)}
    shares = {name: _common_share(text) for name, text in readings.items()}
    valid = [name for name, text in readings.items() if "\ufffd" not in text]
    # A list of names is rich in rare kanji, which is no ground for doubt if nothing else fits.
    plausible = [
        name
        for name, share in shares.items()
        if share >= (_PLAUSIBLE / 2 if valid == [name] else _PLAUSIBLE)
    ]
    if len(plausible) == 2 and len(valid) == 1:
        return valid[0]
    if len(plausible) == 2:
        plausible = [name for name in plausible if shares[name] > min(shares.values()) + 0.1]
    return plausible[0] if len(plausible) == 1 else None


def make_decoder(encoding: str) -> codecs.IncrementalDecoder:
    is_euc = codecs.lookup(encoding).name == EUC_JP
    return codecs.getincrementaldecoder(encoding)("irex-euc-extras" if is_euc else "strict")


def _decode(sample: bytes, encoding: str) -> str:
    """U+FFFD stands for what is undecodable, and for nothing else. A cut-off end is left out."""
    if encoding == UTF8:
        sample = sample.replace("\ufffd".encode(), b"?")
    return codecs.getincrementaldecoder(encoding)("replace").decode(sample)


def _common_share(text: str) -> float:
    """How much of what isn't ASCII is kana, signs and everyday kanji."""
    others = [character for character in text if not character.isascii()]
    common = sum(map(_is_common, others)) + sum(map(len, _HALF_WIDTH_WORD.findall(text)))
    wrong = len(_STRAY_IN_LATIN_WORD.findall(text)) + text.count("\ufffd")
    return (common - wrong) / max(len(others), 1)


def _is_common(character: str) -> bool:
    code = character.encode("cp932", "ignore")
    return len(code) == 2 and code < _FIRST_RARE_KANJI


def _decode_euc_extras(error: UnicodeError) -> tuple[str, int]:
    """Windows writes ①, ㈱ and the like into EUC-JP, where JIS X 0213 later put them too."""
    if isinstance(error, UnicodeDecodeError) and error.object[error.start] == 0xAD:
        pair = error.object[error.start : error.start + 2]
        if character := pair.decode("euc_jis_2004", "ignore"):
            return character, error.start + 2
    raise error


codecs.register_error("irex-euc-extras", _decode_euc_extras)
