"""From a file or a pasted block to a table of cells. It knows nothing of trends."""

from engine.reading.tables.numerals import Numbers, read_numbers
from engine.reading.tables.source import read_table
from engine.reading.tables.table import Column, DataTable

__all__ = ["Column", "DataTable", "Numbers", "read_numbers", "read_table"]
