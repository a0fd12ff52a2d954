"""Identifying a plant from a trend, a file or arrays."""

from collections.abc import Iterable
from dataclasses import fields, replace
from functools import partial
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from engine.identify import diagnostics, inverse
from engine.identify.fit import Fit, best_of, fit_shape
from engine.identify.fit_data import FitData, output_before, select_rows
from engine.identify.moves import LagShape
from engine.identify.residuals import check_excitation, check_response, estimate_noise
from engine.identify.result import METHOD_MODELS, METHODS, Candidate, Identification
from engine.identify.search import SEARCH_ROWS, fit_every_structure
from engine.identify.three_points import fit_three_points
from engine.model.errors import InputError
from engine.model.files import as_path
from engine.model.notes import Note, danger, not_used
from engine.model.plant import Plant
from engine.model.process import MAX_DELAY_RATIO
from engine.model.progress import Progress, silent, stage
from engine.model.request import choice
from engine.reading import ColumnChoice, ReadOptions, Trend, read_recording
from engine.reading.arrays import read_arrays

_SIZEABLE = 0.3
"""A test over the output's whole range must not excuse jitter of a tenth of that range."""

_FITTING_SHARE = 0.9
_READING_SHARE = 0.4
_CHECKED_ROWS = 10 * SEARCH_ROWS
_TRACE = 0.001
"""A fitted time under this share of a sample interval is reported as none."""


def identify(
    trend: Trend,
    model: str | None = None,
    method: str = "fit",
    input_before: float | None = None,
    start: float | None = None,
    end: float | None = None,
    progress: Progress | None = None,
) -> Identification:
    """Fit each model to a clean trend and choose one. The options are those of `identify_file`."""
    method, model = _checked(method, model)
    report = progress or silent
    data = select_rows(trend, input_before, start, end)
    at_rest = input_before is not None and data.time[0] == trend.time[0]
    fitting = stage(report, 0, _FITTING_SHARE)
    by_structure, inverse_fit, rested = fit_every_structure(data, at_rest, fitting)

    checkpoint = partial(report, _FITTING_SHARE)
    best = best_of(by_structure.values())
    check_excitation(data, best)
    weak = check_response(data, best, inverse_fit)
    fits, remarks = diagnostics.named_fits(data, by_structure), list(trend.notes)
    if method == "123c":
        fits, step_note = fit_three_points(data)
        remarks.append(step_note)
    if not at_rest and input_before == output_before(trend.input):
        why = "The range starts after the first row, and the output was not stepped at that row."
        remarks.append(not_used("input_before", why))

    thinned = data.thinned(_CHECKED_ROWS)

    def refitted(fit: Fit) -> Fit:
        checkpoint()
        return fit if thinned is data else fit_shape(thinned, fit.shape, fit.extras)

    noise, advised = estimate_noise(data, inverse_fit or best), diagnostics.recommend(data, fits)
    unit = f" {trend.time_unit}".rstrip()
    shared = list(diagnostics.data_warnings(thinned, refitted(best), noise, weak, checkpoint))
    with_zero = inverse.transfer_function(inverse_fit) if inverse_fit else None
    if with_zero:
        shared.insert(0, inverse.inverse_note(with_zero, rested))
    candidates = []
    for name, fit in fits.items():
        warnings = (
            *diagnostics.choice_warnings(data, fits, name, advised),
            *diagnostics.model_warnings(thinned, refitted(fit), fit.error / data.spread, unit),
            *shared,
            *diagnostics.sampling_warnings(fit, data.sample_time, unit),
        )
        candidates.append(_candidate(name, data, fit, warnings))
    report(1.0)
    move = float(np.ptp(np.cumsum(np.append(0, data.moves.size))))  # the output's range
    return Identification(
        model=model or advised,
        recommended=advised,
        method=method,
        candidates=tuple(candidates),
        time=data.time,
        measurement=data.measurement,
        noise=noise,
        sample_time=data.sample_time,
        move=min(move, _SIZEABLE * max(move, float(abs(trend.input).max()))),
        time_unit=trend.time_unit,
        columns={part: getattr(trend.choice, part) for part in ("time", "input", "output")},
        remarks=tuple(remarks),
        trend=trend,
        inverse=with_zero,
        start=start,
        end=end,
        input_before=input_before,
    )


def identify_file(
    path: str | PathLike[str],
    *,
    time: str | int | None = None,
    input: str | int | None = None,
    output: str | int | None = None,
    sample_time: float | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    time_format: str | None = None,
    keep_dropouts: bool | None = None,
    options: ReadOptions | None = None,
    model: str | None = None,
    method: str = "fit",
    input_before: float | None = None,
    start: float | None = None,
    end: float | None = None,
    progress: Progress | None = None,
) -> Identification:
    """Read a trend file and fit process models to it.

    Parameters
    ----------
    path : str or path-like
        Delimited text, an xlsx workbook or a MATLAB file.
    time, input, output : str or int, optional
        The columns of the time, the controller's output and the measurement, by name or by
        number from 1. Those not given are guessed.
    sample_time : float, optional
        The time between rows, in place of a time column.
    sheet : str or int, optional
        The sheet of a workbook, by name or by number from 1.
    encoding, separator, decimal, date_order, time_format : str, optional
        What the file leaves open: a text encoding; one character, "tab" or "space"; "." or ",";
        "dmy", "mdy" or "ymd"; and what plain times count, "ms", "s", "min", "h" or "days".
    keep_dropouts : bool, optional
        Keep the readings that look like drop-outs, such as a sudden 0.
    options : ReadOptions, optional
        The last six as one value. A keyword overrides it.
    model : {"first-order", "second-order", "integrating", "double-pole"}, optional
        By default the simplest that is good enough. Only "fit" gives an integrator, and only
        "123c" a double pole.
    method : {"fit", "123c"}
        Least squares, or Alfaro's three points of one settled step.
    input_before : float, optional
        The controller's output before the first row, if it was stepped at that row.
    start, end : float, optional
        The range of time to fit, counted from the first row.
    progress : callable, optional
        Called with the share done, from 0 to 1. It may raise, to cancel.

    Returns
    -------
    Identification
        Its `plant` is the one to tune on, and its `notes` say how far to trust it.

    Raises
    ------
    InputError
        If the file cannot be read, leaves a question open, or holds no response to fit.

    Examples
    --------
    >>> found = identify_file("resources/examples/heat_exchanger.csv")
    >>> found.model, found.time_unit
    ('second-order', 's')
    """
    path = as_path(path)
    _checked(method, model)
    keywords = encoding, separator, decimal, date_order, time_format, keep_dropouts
    named = zip((field.name for field in fields(ReadOptions)), keywords, strict=True)
    given: dict[str, Any] = {name: value for name, value in named if value is not None}
    options, report = replace(options or ReadOptions(), **given), progress or silent
    reading, fitting = stage(report, 0, _READING_SHARE), stage(report, _READING_SHARE, 1)
    recording = read_recording(path, sheet=sheet, options=options, progress=reading)
    trend = recording.trend(ColumnChoice(time, input, output, sample_time))
    found = identify(trend, model, method, input_before, start, end, fitting)
    return replace(found, source=path.name)


def identify_arrays(
    time: ArrayLike,
    input: ArrayLike,
    output: ArrayLike,
    *,
    setpoint: ArrayLike | None = None,
    time_unit: str = "",
    keep_dropouts: bool = False,
    model: str | None = None,
    method: str = "fit",
    input_before: float | None = None,
    start: float | None = None,
    end: float | None = None,
    progress: Progress | None = None,
) -> Identification:
    """Fit process models to a trend held in arrays, which is cleaned as a file's rows are.

    Parameters
    ----------
    time : array_like
        The time of each row: numbers, dates or durations.
    input, output, setpoint : array_like
        The controller's output, the measurement and any setpoint. NaN marks a bad reading.
    time_unit : {"", "s", "min", "h"}
        The unit of `time`, if known. Dates and durations are converted to it, or to seconds.
    keep_dropouts, model, method, input_before, start, end, progress
        As for `identify_file`.

    Returns
    -------
    Identification

    Raises
    ------
    InputError
        If the arrays differ in length, are not numbers, are too short, or hold no response.

    Examples
    --------
    >>> import numpy as np
    >>> t = np.arange(200.0)
    >>> pv = 60 + 10 * (1 - np.exp(-np.maximum(t - 25, 0) / 30))
    >>> plant = identify_arrays(t, np.where(t < 20, 40, 45), pv, model="first-order").plant
    >>> round(plant.K, 2), round(plant.T, 1), round(plant.L, 1)
    (2.0, 30.0, 5.0)
    """
    signals = {"output": output, "input": input}
    signals |= {} if setpoint is None else {"setpoint": setpoint}
    trend = read_arrays(time, signals, time_unit, keep_dropouts)
    return identify(trend, model, method, input_before, start, end, progress)


def _checked(method: str, model: str | None) -> tuple[str, str | None]:
    method = choice(method, "method", METHODS)
    field = "model" if method == "fit" else f"With the {method} method, model"
    try:
        return method, None if model is None else choice(model, field, METHOD_MODELS[method])
    except InputError as error:
        raise InputError("model", error.message) from None


def _candidate(name: str, data: FitData, fit: Fit, warnings: Iterable[Note]) -> Candidate:
    if not fit.shape.integrating and fit.shape.L > MAX_DELAY_RATIO * fit.shape.T:
        fact = (
            f"The lag, {fit.shape.T:.3g}, is under a hundredth of the dead time, the least that a "
            "model may have, and was raised to that. Use a PI: a PID would lean on a lag that the "
            "process does not have, and can be unstable on it."
        )
        warnings = (danger("lag-raised", fact), *warnings)
        T = fit.shape.residence_time / (MAX_DELAY_RATIO + 1)
        fit = fit_shape(data, LagShape(T, 0.0, MAX_DELAY_RATIO * T), fit.extras)
    T, a, L, integrating = fit.shape
    trace = _TRACE * data.sample_time
    a = a if a * T > trace else 0.0
    if trace > L:
        L = 0.0 if T else trace  # a plant needs a lag or a dead time
    if not integrating:
        T = max(T, max(L, data.sample_time) / MAX_DELAY_RATIO)
    plant = Plant(fit.K, T, a, L, integrating)
    percent = 100 * (1 - fit.error / data.spread)
    return Candidate(name, plant, percent, data.measurement - fit.residual, tuple(warnings))
