"""Decoding a file's bytes as text."""

import codecs
import re

from engine.model import InputError, Note, info

_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
}
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_SAMPLE = 65_536


def decode(data: bytes, encoding: str | None) -> tuple[str, list[Note]]:
    """Return the text of a file, and a note if its encoding had to be guessed."""
    if encoding := encoding or _marked(data):
        try:
            return data.decode(encoding, "replace"), []
        except UnicodeError:
            fact = f"The file is not {encoding}."
            raise InputError("encoding", fact, "Check $encoding.") from None
    try:
        return data.decode("utf-8"), []
    except UnicodeDecodeError as error:
        first = data[max(error.start - 200, 0) : error.start + _SAMPLE]
    encoding = _code_page(data[:_SAMPLE] + b"\n" + first)
    fact, remedy = f"The text was read as {encoding}.", "If names look wrong, set $encoding."
    note = info("encoding-guessed", fact, "encoding", remedy)
    return data.decode(encoding, "replace"), [note]


def tidy(text: str) -> str:
    """Give text one kind of line end and no invisible marks, or refuse it if it is not text."""
    head = text[:_SAMPLE].rstrip("\0")
    if len(re.findall("[\0-\x08\x0e-\x19]", head)) > 8 + len(head) / 20:
        fact = "The file is not text, an xlsx workbook or a MATLAB file."
        raise InputError("file", fact, "Export it as CSV, or set $encoding if it is text.")
    for end in ("\r\r\n", "\r\n", "\r", "\u2028"):
        text = text.replace(end, "\n")
    for mark in "\ufeff\u200b\u200e\u200f\x1a":
        text = text.replace(mark, "")
    # A logger that loses power leaves zero bytes where part of a row was.
    return re.sub("\0+", "\ufffd", text.rstrip("\0")) if "\0" in text else text


def _marked(data: bytes) -> str | None:
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return encoding
    even, odd = data[:2000:2], data[1:2000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return encoding
    return None


def _code_page(data: bytes) -> str:
    """Guess the encoding: Western accents come one at a time, other scripts in whole words."""
    lenient = data.decode("utf-8", "replace")
    broken = lenient.count("\ufffd")
    if len(re.findall("[^\0-\x7f]", lenient)) > 3 * broken:
        return "utf-8"
    if not re.search(rb"[\x80-\xff]{3}|(?:[\x81-\x9f][\x40-\xff]){2}", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = dict.fromkeys(re.findall(rb"[^\n\r\t,;\"]+", data))
    foreign = b" ".join(word for word in words if not word.isascii())
    best = from_bytes(foreign, cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else "cp1252"
