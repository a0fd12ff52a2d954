"""Reading typed numbers one by one."""

from collections.abc import Callable

from engine.model.errors import InputError
from engine.model.numbers import comma_note, parse_number, parse_numbers

FIELD_WORDS = {
    "scan": "Scan time",
    "max_kp": "Gain cap",
    "noise": "Noise",
    "pv_span": "PV span",
    "out_span": "OUT span",
}
"""What messages call the fields that have no symbol."""

Check = Callable[[float, str], float]


class Fields:
    """Reads fields one by one, and collects what there is to say about them."""

    def __init__(self) -> None:
        self.errors: dict[str, str] = {}
        self.notes: list[str] = []

    def number(self, text: str, field: str, check: Check) -> float | None:
        name = FIELD_WORDS.get(field, field)
        try:
            value = check(parse_number(text, name), name)
        except InputError as error:
            self.errors[field] = error.message
            return None
        if note := comma_note(text, name):
            self.notes.append(note)
        return value

    def optional(self, text: str, field: str, check: Check) -> float | None:
        return self.number(text, field, check) if text.strip() else None

    def numbers(self, text: str, field: str) -> list[float] | None:
        try:
            values = parse_numbers(text, field)
        except InputError as error:
            self.errors[field] = error.message
            return None
        if len(values) == 1 and "," in text:  # "10,1" may have been meant as two
            self.notes.append(
                f"{field} was read as the one number {values[0]:g}: a comma is a decimal mark. "
                "Put spaces between coefficients."
            )
        return values
