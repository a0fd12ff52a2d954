"""Reading trends as historians, loggers and spreadsheets save them."""

from engine.reading.options import ReadOptions
from engine.reading.progress import Progress
from engine.reading.recording import Recording, read_recording
from engine.reading.trend import ColumnChoice, Trend

__all__ = ["ColumnChoice", "Progress", "ReadOptions", "Recording", "Trend", "read_recording"]
