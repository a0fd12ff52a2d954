"""Rewriting text that holds a table in another shape, such as a serial monitor's."""

import re

from engine.reading.tables.separators import find_separator

_ARROW = re.compile(r"(?m)^(\d\d:\d\d:\d\d\.\d+) -> ")
"""The time that Arduino's serial monitor puts before a line."""
_NAMED = re.compile(r"([^\W\d][\w.]*(?: [^\W\d]\w*)?) ?[:=]\s*([-+]?\d[\d.eE+-]*|nan|inf|ovf)")


def as_rows(text: str, lines: list[str]) -> str:
    """Rewrite `text` as rows of cells, unless a sample of its `lines` shows that it is so."""
    if lines and all(re.fullmatch(r'"(?:[^"]|"")*"', line) for line in lines):
        # A spreadsheet that opened the file as one column has saved each line as one cell.
        return re.sub(r'(?m)^"|"$', "", text).replace('""', '"')
    if sum(bool(_ARROW.match(line)) for line in lines) > len(lines) / 2:
        separator = find_separator([_ARROW.sub("", line[:500]) for line in lines])
        return _ARROW.sub(lambda match: match[1] + separator, text)
    if any('="' in line for line in lines):  # written so that a spreadsheet leaves them as text
        return re.sub(r'(?m)(?:^|(?<=[,;\t]))=(?=")', "", text)
    names = [_names(line) for line in lines]
    usual = names[len(names) // 2] if names else []
    if len(usual) > 1 and len(names) > 2 and names.count(usual) > 0.8 * len(names):
        return "\n".join(["\t".join(usual), *(_values(line, usual) for line in text.split("\n"))])
    return text


def _names(line: str) -> list[str]:
    """Return the names in a line such as `t=3 OP=42 PV=71.2`, as a serial monitor prints it."""
    if len(line) > 500 or re.search(r"\d", _NAMED.sub("", line)):
        return []
    return [name for name, _ in _NAMED.findall(line)]


def _values(line: str, names: list[str]) -> str:
    return "\t".join(value for _, value in _NAMED.findall(line)) if _names(line) == names else line
