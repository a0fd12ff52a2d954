"""The engine's names and messages, in the words of the dialog."""

from engine.identify.result import DOUBLE_POLE, FIRST_ORDER, INTEGRATING, SECOND_ORDER
from moot_gui.trend.job import NUMBER_NAMES

MODEL_WORDS = {
    FIRST_ORDER: ("First order", "One lag and a dead time: K e^(-Ls) / (Ts + 1)."),
    SECOND_ORDER: ("Second order", "Two lags, T and aT, and a dead time."),
    INTEGRATING: ("Integrating", "Ramps without end, as a level does. K is a rate."),
    DOUBLE_POLE: ("Double pole", "Two equal lags and a dead time."),
}
CONTROL_NAMES = NUMBER_NAMES | {
    "sheet": "Sheet",
    "time": "Time",
    "input": "Controller output",
    "output": "Measurement",
    "encoding": "Encoding",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "date_order": "Dates",
    "time_format": "Times count",
    "keep_dropouts": "Keep drop-outs",
    "method": "Method",
}
