"""Reading a file or pasted text as a table of cells, with no knowledge of trends."""

from engine.reading.tables.numerals import ParsedNumbers, read_numbers
from engine.reading.tables.source import read_table
from engine.reading.tables.table import DataTable, TextColumn

__all__ = ["DataTable", "ParsedNumbers", "TextColumn", "read_numbers", "read_table"]
