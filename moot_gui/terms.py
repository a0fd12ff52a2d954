"""The window's names for the engine's fields, and the engine's messages in those names."""

from engine.model import InputError, Note

CAPTIONS = {
    "time_unit": "Time unit",
    "scan": "Scan time",
    "max_kp": "Gain cap",
    "noise": "Noise",
    "pv_span": "PV span",
    "out_span": "OUT span",
    "duration": "Time axis",
    # The trend dialog
    "sample_time": "Sample time",
    "input_before": "Output before",
    "start": "From",
    "end": "To",
    "input": "Controller output",
    "output": "Measurement",
    "decimal": "Decimal mark",
    "date_order": "Dates",
    "time_format": "Times count",
    "keep_dropouts": "Keep drop-outs",
    # The realistic run
    "setpoint_step": "Setpoint step",
    "load_step": "Load step",
    "output_start": "Output at rest",
    "output_low": "Low limit",
    "output_high": "High limit",
    "rate_limit": "Rate limit",
    # The methods
    "optimize": "Optimise",
}
"""The caption of each field. One that is not listed has its own name as its caption."""


def control(field: str) -> str:
    """Name a field as the window does: by its control's caption."""
    return f"“{CAPTIONS.get(field, field[:1].upper() + field[1:])}”"


def shown(message: Note | Exception) -> str:
    """Return a note or an error as the window shows it, with captions for the engine's names."""
    if not isinstance(message, Note | InputError):
        return str(message)
    text, field = message.worded(control), message.field
    if field in CAPTIONS and text.startswith(f"{field} "):  # a check names its value first
        return CAPTIONS[field] + text.removeprefix(field)
    return text


def error_of(field: str, error: Exception | None) -> str:
    """Return an error as the window shows it if it is about this field, and otherwise ""."""
    return shown(error) if isinstance(error, InputError) and error.field == field else ""


def field_words(name: str, meaning: str, unit: str) -> str:
    """Describe one of a block's fields."""
    return f"{name}: {meaning.lower()}{f', in {unit}' if unit else ''}"
