"""Times of day in ISO 8601: 15:30, or 15:30:45 when seconds are written."""

import re

from spacy_irex_ner.values.numerals import WHOLE, parse_whole

# For each part of the day, the hours of the 24-hour clock that it can mean.
_HOURS = {
    name: hours
    for names, hours in {
        "午前 AM A.M. 朝 今朝 けさ 翌朝 明朝 早朝 未明 明け方": range(12),
        "午後 PM P.M.": range(12, 24),
        "昼 お昼 昼間": range(10, 17),
        "夕 夕方 夕刻": range(15, 20),
        "夜 晩 今夜 今晩 昨夜 昨晩 ゆうべ 夜間": range(17, 29),
        "深夜 夜中 真夜中": range(21, 30),
    }.items()
    for name in names.split()
}
_PERIOD = "|".join(map(re.escape, _HOURS))
_TIME = re.compile(
    rf"(?:(?P<before>{_PERIOD})の?)?(?P<hour>{WHOLE})"
    rf"(?:時(?:(?P<half>半)|(?P<minute>{WHOLE})分(?:(?P<second>{WHOLE})秒)?)?(?:ちょうど)?"
    r"|:(?P<short_minute>\d\d)(?::(?P<short_second>\d\d))?|(?=[AP]))"
    r"(?P<after>[AP]M|[AP]\.M\.)?"
)
# Timetables count on past midnight: 25時 is one in the morning.
_LAST_HOUR = 29


def parse_time(text: str, same_day: bool = False) -> str | None:
    """With no 午前 or 午後, the hour is the one written.

    With `same_day`, a time that may lie after midnight, as 深夜2時 does, has no value.
    """
    if text == "正午":
        return "12:00"
    match = _TIME.fullmatch(text.upper())
    if not match or (same_day and match["before"] in ("翌朝", "明朝")):
        return None
    written_second = match["second"] or match["short_second"]
    try:
        hour = _hour(parse_whole(match["hour"]), match["before"] or match["after"])
        minute = (
            30 if match["half"] else parse_whole(match["minute"] or match["short_minute"] or "0")
        )
        second = parse_whole(written_second or "0")
    except ValueError:
        return None
    if hour is None or minute > 59 or second > 59 or (same_day and hour > 23):
        return None
    return f"{hour % 24:02}:{minute:02}" + (f":{second:02}" if written_second else "")


def _hour(written: int, period: str | None) -> int | None:
    if period is None:
        return written if written <= _LAST_HOUR else None
    if written == 12 and period.startswith("A"):
        return 0  # but 午前12時 is noon to some and midnight to others
    hours = (written, written + 12, written + 24)
    return next((hour for hour in hours if hour in _HOURS[period]), None)
