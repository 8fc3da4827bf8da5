"""Amounts of money and percentages."""

import re
from fractions import Fraction

from spacy_irex_ner.values.numerals import NEIGHBOURS, NUMBER, WHOLE, parse_number

_NAMES = {
    "JPY": "円 圓 日本円 ¥ \\ JP¥ YEN",  # Shift JIS draws the backslash as a yen sign
    "USD": "ドル 米ドル USドル アメリカドル 米国ドル 弗 $ US$",
    "EUR": "ユーロ €",
    "GBP": "ポンド 英ポンド イギリスポンド スターリングポンド £",
    "CNY": "元 人民元 中国元 RMB",
    "KRW": "ウォン 韓国ウォン ₩",
    "KPW": "北朝鮮ウォン",
    "TWD": "台湾ドル 台湾元 新台湾ドル NT$",
    "HKD": "香港ドル HK$",
    "SGD": "シンガポールドル Sドル S$",
    "AUD": "豪ドル オーストラリアドル A$",
    "NZD": "NZドル ニュージーランドドル NZ$",
    "CAD": "カナダドル 加ドル C$",
    "CHF": "スイスフラン",
    "RUB": "ルーブル ロシアルーブル ₽",
    "INR": "インドルピー ₹",
    "IDR": "ルピア インドネシアルピア",
    "THB": "バーツ タイバーツ ฿",
    "VND": "ドン ベトナムドン ₫",
    "MYR": "リンギ リンギット マレーシアリンギット",
    "PHP": "フィリピンペソ ₱",
    "MXN": "メキシコペソ",
    "BRL": "レアル ブラジルレアル R$",
    "TRY": "トルコリラ ₺",
    "ZAR": "ランド 南アフリカランド",
    "SEK": "スウェーデンクローナ",
    "NOK": "ノルウェークローネ",
    "DKK": "デンマーククローネ",
    "PLN": "ズロチ",
    "UAH": "フリブナ フリヴニャ",
    "ILS": "シェケル",
    "SAR": "サウジリヤル",
    "AED": "UAEディルハム",
    "DEM": "ドイツマルク",
    "FRF": "フランスフラン 仏フラン",
}
_SHARED_NAMES = "ペソ フラン ルピー クローネ クローナ リラ マルク ディナール リヤル ディルハム"
_CURRENCIES: dict[str, str | None] = {
    **{name: code for code, names in _NAMES.items() for name in (code, *names.split())},
    **dict.fromkeys(_SHARED_NAMES.split()),
}
_HUNDREDTHS = {
    "銭": {"JPY"},
    "セント": {"USD", "EUR", "AUD", "NZD", "CAD", "HKD", "SGD"},
    "ペンス": {"GBP"},
}

_MINUS = "-|▲|△|マイナス"
_SIGN = rf"(?:(?P<minus>{_MINUS})|\+|プラス)?"
_CURRENCY = "|".join(map(re.escape, sorted(_CURRENCIES, key=len, reverse=True)))
_MONEY = re.compile(
    rf"金?{_SIGN}(?P<before>{_CURRENCY})?(?P<inner_minus>-)?(?P<number>{NUMBER})"
    rf"(?P<after>{_CURRENCY})?(?:(?P<cents>{NUMBER})(?P<cent>{'|'.join(_HUNDREDTHS)}))?(?:也|-)?"
)
_ONLY_SEN = re.compile(rf"(?={NUMBER}銭)")
_DOT_IN_NAME = re.compile("(?<=[ァ-ー])・")
# 1.980円 is a mistyped 1,980円 as often as it is a price in fractions of a yen.
_POINT_FOR_COMMA = re.compile(r"[1-9][0-9]?\.[0-9]{2}0")
# 2・3割 is "twenty or thirty percent", although 2・3% has a decimal point.
_TWO_TENTHS = re.compile("・.割")

_PERCENT_UNITS: dict[str, int | Fraction] = {
    "%": 1,
    "パーセント": 1,
    "パー": 1,
    "PERCENT": 1,
    "‰": Fraction(1, 10),
    "パーミル": Fraction(1, 10),
    "倍": 100,
}
_PERCENT_WORDS = {"半": 50, "半分": 50, "半数": 50, "半額": 50, "半値": 50, "四半分": 25, "倍": 200}
_PERCENT = re.compile(
    rf"{_SIGN}(?:(?P<number>{NUMBER})(?P<unit>{'|'.join(_PERCENT_UNITS)})(?P<half>(?<=倍)半)?"
    rf"|(?P<wari>{NUMBER})割(?:(?P<bu>{WHOLE})分)?(?:(?P<rin>{WHOLE})厘)?(?:(?P<mo>{WHOLE})毛)?"
    rf"|(?P<whole>{NUMBER})分の(?P<part>{NUMBER})"
    rf"|(?P<over>{WHOLE})/(?P<under>{WHOLE}))"
)


def parse_money(text: str) -> dict[str, int | float | str | None] | None:
    """The currency is None when several countries use the name, as they do ペソ."""
    text = _DOT_IN_NAME.sub("", text.upper())
    match = _MONEY.fullmatch(f"0円{text}" if _ONLY_SEN.match(text) else text)
    if not match or NEIGHBOURS.search(text):
        return None
    currencies = {_CURRENCIES[name] for name in match.group("before", "after") if name}
    if len(currencies) != 1:
        return None
    currency = currencies.pop()
    if currency == "JPY" and _POINT_FOR_COMMA.fullmatch(match["number"]):
        return None
    if match["cent"] and currency not in _HUNDREDTHS[match["cent"]]:
        return None
    try:
        amount = parse_number(match["number"]) + parse_number(match["cents"] or "0") / 100
    except ValueError:
        return None
    number = _as_json(-amount if match["minus"] or match["inner_minus"] else amount)
    is_exact = abs(Fraction(repr(number))) == amount
    return {"amount": number, "currency": currency} if is_exact else None


def parse_percent(text: str) -> int | float | None:
    """In hundredths: 5割 is 50 and 2倍 is 200."""
    if text in _PERCENT_WORDS:
        return _PERCENT_WORDS[text]
    match = _PERCENT.fullmatch(text.upper())
    if not match or NEIGHBOURS.search(text) or _TWO_TENTHS.search(text):
        return None
    try:
        percent = _percent(match)
    except (ValueError, ZeroDivisionError):
        return None
    return _as_json(-percent if match["minus"] else percent)


def _percent(match: re.Match[str]) -> Fraction:
    if match["unit"]:
        percent = parse_number(match["number"]) * _PERCENT_UNITS[match["unit"]]
        return percent + 50 if match["half"] else percent
    if match["wari"]:
        wari, bu, rin, mo = (parse_number(n or "0") for n in match.group("wari", "bu", "rin", "mo"))
        return wari * 10 + bu + rin / 10 + mo / 100
    part, whole = match["part"] or match["over"], match["whole"] or match["under"]
    return 100 * parse_number(part) / parse_number(whole)


def _as_json(number: Fraction) -> int | float:
    return int(number) if number.denominator == 1 else float(number)
