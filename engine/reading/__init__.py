"""Reading trends as historians, loggers and spreadsheets save them."""

from engine.reading.options import ReadOptions
from engine.reading.recording import Recording, read_recording
from engine.reading.trend import ColumnChoice, Trend

__all__ = ["ColumnChoice", "ReadOptions", "Recording", "Trend", "read_recording"]
