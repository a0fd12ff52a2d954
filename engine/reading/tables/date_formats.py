"""Recognising the format of a date or time from its shape: the cell with 9 for every digit."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

NINES = str.maketrans("012345678", "9" * 9)
LONGEST = 80

_MONTHS = (
    "jan|ene|gen feb|fev mar|mrz|maer|mrt apr|abr|avr may|mai|mag|mei|maj jun|juin|giu "
    "jul|juil|lug aug|ago|aou sep|set oct|okt|ott|out nov dec|dez|dic|des"
)
_SUMMER = re.compile(r"[a-z]{1,3}dt|[cewm]est|mesz|bst")
_WORD = r"[^\W\d_]"
_MONTH = rf"(?P<month>{_WORD}{{3,10}})\.?"
_DATES = (
    r"(?P<year>9999)[-/._ 年]{1,2}(?P<mon>99?)[-/._ 月]{1,2}(?P<day>99?)[日.]?",
    r"(?P<a>99?)(?P<by>[-/]|\. ?)(?P<b>99?)(?P=by)(?P<c>9999|99)",
    rf"(?P<day>99?)(?:st|nd|rd|th)?[-/. ]{{0,2}}{_MONTH}[-/, ]{{0,2}}(?P<year>9999|99)",
    rf"{_MONTH}[-/ ]{{1,2}}(?P<day>99?)(?:st|nd|rd|th)?[-/, ]{{1,2}}(?P<year>9999|99)",
    rf"(?P<year>9999)[-/. ]{_MONTH}[-/. ](?P<day>99?)",
)
_DATES_BEFORE_A_CLOCK = (
    r"(?P<year>9999)(?P<mon>99)(?P<day>99)",
    r"(?P<a>99?)[-/.](?P<b>99?)\.?",
    rf"{_MONTH} {{1,2}}(?P<day>99?)",
    rf"(?P<day>99?)[- ]{_MONTH}",
)
_WEEKDAY = rf"(?:l?dt#|{_WORD}{{2,10}}\.?,? )??"
_HALF = r"(?: ?(?P<half>[ap])\.? ?m\.?)?"
_HALF_FIRST = r"(?P<first>上午|下午|午前|午後|오전|오후)? ?"
_ZONE = (
    r"(?: ?(?P<zone>z|[a-z]{1,4}t|utc|mes?z))?"
    r"(?: ?(?P<sign>[-+])(?P<zh>99?)(?::?(?P<zm>99))?)?(?: [a-z]{3,4}| ?\[.*\]| \(.*\))?"
)
_FRACTION = r"(?:(?P<mark>[.,;: ])(?P<fraction>9+))?"
_CLOCKS_AFTER_A_DATE = (
    r"(?P<h>99?):(?P<m>99?)(?::(?P<s>99?)(?! 9999$)" + _FRACTION + ")?",
    r"(?P<h>99?):(?P<m>99):(?P<s>99)(?: [a-z]{3,4})? (?P<late>9999)",
    r"(?P<h>99?)(?P<sep>[-._]?)(?P<m>99)(?P=sep)(?P<s>99)" + _FRACTION,
    r"(?P<h>99?)[.h](?P<m>99)",
)
_CLOCKS = (
    r"(?:(?P<days>9{1,4})(?: ?days?,? |d ?|\.))?(?P<h>9{1,4}):(?P<m>99?):(?P<s>99?)" + _FRACTION,
    r"(?P<m>9{1,4}):(?P<s>99)(?P<mark>[.,])(?P<fraction>9+)",
    r"(?P<h>9{1,4}):(?P<m>99)",
)


@dataclass(frozen=True)
class DateFormat:
    """A format of dates or times: where each field's digits are, and what its words say.

    The fields are `year`, `mon` and `day`, or `a`, `b` and `c` where their order is open; `days`,
    `h`, `m`, `s` and `fraction`; and `zh` and `zm` of an offset, which has the sign `zone_sign`.
    """

    spans: dict[str, tuple[int, int]]
    month: int
    afternoon: bool | None
    fraction_unit: float
    zone_sign: int
    zoned: bool
    summer: bool


@lru_cache(maxsize=1)
def _patterns() -> list[re.Pattern[str]]:
    forms = [
        rf"{_WEEKDAY}{date}(?:t|[-_:]|,? {{1,3}}(?:- |at )?){_HALF_FIRST}{clock}{_HALF}{_ZONE}"
        for clock in _CLOCKS_AFTER_A_DATE
        for date in (*_DATES_BEFORE_A_CLOCK[2:], *_DATES, *_DATES_BEFORE_A_CLOCK[:2])
    ]
    forms += [_WEEKDAY + date for date in _DATES]
    forms += [f"(?:tod#)?{_HALF_FIRST}{clock}{_HALF}{_ZONE}" for clock in _CLOCKS]
    forms += [f"{_CLOCKS_AFTER_A_DATE[0]}{_HALF},? {date}" for date in _DATES]
    return [re.compile(rf"['\[#]?{form}['\]#]?", re.IGNORECASE) for form in forms]


@lru_cache(maxsize=4096)
def date_format(shape: str) -> DateFormat | None:
    """Return the format of a cell's shape, if it is that of a date, a time or both.

    >>> date_format("99-Mar-99 99:99").month
    3
    """
    if len(shape) > LONGEST or shape.count("9") < 3:
        return None
    shape = re.sub(r"\s", " ", shape)
    for pattern in _patterns():
        if not (match := pattern.fullmatch(shape)):
            continue
        words = {key: text.lower() for key, text in match.groupdict().items() if text}
        month = _month(words["month"]) if "month" in words else 0
        if month is None:
            continue
        spans = {key: match.span(key) for key, text in words.items() if not text.strip("9")}
        if "late" in spans:
            spans["year"] = spans.pop("late")
        digits = min(len(words.get("fraction", "")), 9)
        if digits:
            spans["fraction"] = (match.start("fraction"), match.start("fraction") + digits)
        counts_milliseconds = words.get("mark", ".") not in ".," and digits <= 3
        half = words.get("half") or words.get("first")
        return DateFormat(
            spans,
            month,
            afternoon=half in ("p", "下午", "午後", "오후") if half else None,
            fraction_unit=1e-3 if counts_milliseconds else 10.0**-digits,
            zone_sign=-1 if words.get("sign") == "-" else 1,
            zoned="zone" in words or "sign" in words,
            summer=bool(_SUMMER.fullmatch(words.get("zone", ""))) and "sign" not in words,
        )
    return None


def _month(word: str) -> int | None:
    plain = unicodedata.normalize("NFKD", word).encode("ascii", "ignore").decode()
    months = enumerate(_MONTHS.split(), 1)
    return next((number for number, starts in months if re.match(starts, plain)), None)
