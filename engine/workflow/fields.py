"""Reading typed numbers one by one."""

from collections.abc import Callable

from engine.model import InputError, Note, comma_note, parse_number, parse_numbers, warning

Check = Callable[[float, str], float]


class Fields:
    """Reads fields one by one, and collects what there is to say about them."""

    def __init__(self) -> None:
        self.errors: dict[str, InputError] = {}
        self.notes: list[Note] = []

    def number(self, text: str, field: str, check: Check) -> float | None:
        try:
            value = check(parse_number(text, field), field)
        except InputError as error:
            self.errors[field] = error
            return None
        if note := comma_note(text, field):
            self.notes.append(note)
        return value

    def optional(self, text: str, field: str, check: Check) -> float | None:
        return self.number(text, field, check) if text.strip() else None

    def numbers(self, text: str, field: str) -> list[float] | None:
        try:
            values = parse_numbers(text, field)
        except InputError as error:
            self.errors[field] = error
            return None
        if len(values) == 1 and "," in text:  # "10,1" may have been meant as two
            fact = f"{field} was read as the one number {values[0]:g}: a comma is a decimal mark."
            remedy = "Put spaces between coefficients."
            self.notes.append(warning("decimal-comma", fact, field, remedy))
        return values
