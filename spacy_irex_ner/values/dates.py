"""Dates in ISO 8601, no finer than they are written: 2024-04-01, 2024-04, --04-01, ---01."""

import calendar
import re
from datetime import date, timedelta

from spacy_irex_ner.values.numerals import NEIGHBOURS, WHOLE, parse_whole


def _table(names: dict[int, str]) -> dict[str, int]:
    return {name: number for number, words in names.items() for name in words.split()}


_ERAS = _table(
    {1868: "明治 M", 1912: "大正 T", 1926: "昭和 S 昭", 1989: "平成 H 平", 2019: "令和 R 令"}
)
# Until then Japan's months were lunar.
_FIRST_GREGORIAN_YEAR = 1873
_LEAP_YEAR = 2000

_YEARS_AWAY = _table(
    {-2: "一昨年 おととし", -1: "昨年 去年", 0: "今年 本年 ことし", 1: "来年 明年", 2: "再来年"}
)
_MONTHS_AWAY = _table({-2: "先々月", -1: "先月", 0: "今月", 1: "来月", 2: "再来月"})
_WEEKS_AWAY = _table({-2: "先々週", -1: "先週", 0: "今週", 1: "来週", 2: "再来週"})
_DAYS_AWAY = _table(
    {
        -3: "一昨々日 一昨昨日 さきおととい",
        -2: "一昨日 おととい おとつい",
        -1: "昨日 きのう",
        0: "今日 本日 きょう",
        1: "明日 あす あした",
        2: "明後日 あさって",
        3: "明々後日 明明後日",
    }
)
_NAMED_DAYS = {"元日": "1月1日", "元旦": "1月1日", "大晦日": "12月31日", "大みそか": "12月31日"}
_WEEKDAYS = "月火水木金土日"
_ROUND_BRACKETS = str.maketrans("〈〉[]〔〕", "()()()")

_ERA = "|".join(_ERAS)
_WEEKDAY = re.compile(
    rf"(?<=.)(?:\([{_WEEKDAYS}](?:曜日?)?(?:・?祝日?)?\)|(?<=日)[{_WEEKDAYS}]曜日?)$"
)
_NUMERIC = re.compile(rf"((?:{_ERA})(?:\d\d?|元)|\d{{4}})([-/.])(\d\d?)(?:\2(\d\d?))?")
_NUMERIC_WITHOUT_YEAR = re.compile(r"(\d\d?)/(\d\d?)")
# 2024年(令和6年) and 令和6(2024)年 say one year twice.
_SECOND_YEAR = re.compile(rf"年?\(((?:{_ERA})?(?:{WHOLE}|元))年?\)年?")
_WRITTEN = re.compile(
    rf"(?:(?:(?P<era>{_ERA}|西暦|紀元[前後])?'?(?P<year>{WHOLE}|元)年"
    rf"|(?P<years_away>{'|'.join(_YEARS_AWAY)}))の?)?"
    rf"(?:(?:(?P<month>{WHOLE})月|(?P<months_away>{'|'.join(_MONTHS_AWAY)}))の?)?"
    rf"(?:(?P<day>{WHOLE}|末)日付?|(?P<part>[上中下初]旬|末|初め|初頭|半ば|前半|後半|[春夏秋]))?"
)
_DECADE = re.compile(rf"({WHOLE})年代(?:初め|初頭|前半|半ば|後半|末)?")
_WEEK = re.compile(rf"({'|'.join(_WEEKS_AWAY)})(?:の?([{_WEEKDAYS[:-1]}])曜日?)?")
_COUNTED = re.compile(rf"({WHOLE}|半(?=年))(日|週間|[かカヵケヶ箇]月|年)(前|後)")


def parse_date(text: str, today: date | None) -> str | None:
    text = _WEEKDAY.sub("", text.upper().translate(_ROUND_BRACKETS))
    try:
        return (today and _relative(text, today)) or _decade(text) or _calendar(text, today)
    except (ValueError, OverflowError):
        return None


def _relative(text: str, today: date) -> str | None:
    """前日 and 翌年 count from some event, not from today, so they have no value."""
    if text in _DAYS_AWAY:
        return (today + timedelta(_DAYS_AWAY[text])).isoformat()
    if match := _WEEK.fullmatch(text):
        # 来週の日曜 is left out: weeks start on Sunday for some and on Monday for others.
        year, week, _ = (today + timedelta(weeks=_WEEKS_AWAY[match[1]])).isocalendar()
        if match[2]:
            return date.fromisocalendar(year, week, _WEEKDAYS.index(match[2]) + 1).isoformat()
        return f"{year:04}-W{week:02}"
    if not (match := _COUNTED.fullmatch(text)) or NEIGHBOURS.search(text):
        return None
    sign = -1 if match[3] == "前" else 1
    if match[1] == "半":
        return _iso(*_months_from(today, sign * 6), None)
    count = sign * parse_whole(match[1])
    if match[2] == "年":
        return _iso(today.year + count, None, None)
    if match[2].endswith("月"):
        return _iso(*_months_from(today, count), None)
    return (today + timedelta(count * (7 if match[2] == "週間" else 1))).isoformat()


def _decade(text: str) -> str | None:
    if match := _DECADE.fullmatch(text):
        year = parse_whole(match[1])
        # 1900年代 may be ten years or a hundred.
        if 1000 < year < 10_000 and year % 10 == 0 and year % 100:
            return f"{year // 10}X"
    return None


def _calendar(text: str, today: date | None) -> str | None:
    text = _spelled_out(text)
    other = _SECOND_YEAR.search(text)
    match = _WRITTEN.fullmatch(_SECOND_YEAR.sub("年", text, count=1))
    if not match:
        return None
    year = _year(match["era"], match["year"]) if match["year"] else None
    if other and _calendar(f"{other[1]}年", None) != _iso(year, None, None):
        return None
    month = parse_whole(match["month"]) if match["month"] else None
    if match["years_away"] or match["months_away"]:
        if not today or (match["months_away"] and (match["year"] or match["years_away"])):
            return None
        if match["years_away"]:
            year = today.year + _YEARS_AWAY[match["years_away"]]
        else:
            year, month = _months_from(today, _MONTHS_AWAY[match["months_away"]])
    if year and match["year"] and not (match["era"] or month) and _is_length_of_time(year):
        return None
    if match["era"] in _ERAS and month and year is not None and year < _FIRST_GREGORIAN_YEAR:
        return None
    if match["day"] != "末":
        return _iso(year, month, parse_whole(match["day"]) if match["day"] else None)
    if month is None or (year is None and month == 2):
        return _iso(year, month, None)
    return _iso(year, month, _days_in(year, month))


def _is_length_of_time(years: int) -> bool:
    """Alone, 100年 and 5千年 are far more often that than years of the calendar."""
    return years % 100 == 0 and not 1000 < years < 3000


def _spelled_out(text: str) -> str:
    if match := _NUMERIC.fullmatch(text):
        return f"{match[1]}年{match[3]}月" + (f"{match[4]}日" if match[4] else "")
    if match := _NUMERIC_WITHOUT_YEAR.fullmatch(text):
        return f"{match[1]}月{match[2]}日"
    for name, day in _NAMED_DAYS.items():
        text = text.replace(name, day)
    return text


def _year(era: str | None, written: str) -> int | None:
    """None for a year such as 98年, whose century or era is not written."""
    number = 1 if written == "元" else parse_whole(written)
    if era is None:
        return number if number >= 100 else None
    if number < 1 or (era in _ERAS and number >= 100):
        raise ValueError(written)
    if era == "紀元前":
        return 1 - number  # ISO 8601 has a year zero
    return _ERAS.get(era, 1) + number - 1


def _months_from(today: date, count: int) -> tuple[int, int]:
    year, month = divmod(today.year * 12 + today.month - 1 + count, 12)
    return year, month + 1


def _days_in(year: int | None, month: int) -> int:
    return calendar.monthrange(_LEAP_YEAR if year is None else year, month)[1]


def _iso(year: int | None, month: int | None, day: int | None) -> str | None:
    days = 31 if month is None else _days_in(year, month)
    if (day is not None and not 1 <= day <= days) or (year is not None and abs(year) > 9999):
        return None
    if month is None and day is not None:
        return f"---{day:02}" if year is None else None
    rest = "".join(f"-{part:02}" for part in (month, day) if part)
    if year is None:
        return f"-{rest}" if rest else None
    return f"{'-' * (year < 0)}{abs(year):04}{rest}"
