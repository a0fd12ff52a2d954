"""From a trend to its models."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path

from engine.identify import diagnostics, inverse, refusals, selection
from engine.identify.evidence import noise_of
from engine.identify.fit import Fit, fit_shape
from engine.identify.moves import LagShape
from engine.identify.record import Record, record_of
from engine.identify.result import METHOD_MODELS, METHODS, Candidate, Identification
from engine.identify.search import SKETCH_ROWS, best_of, fit_every_form
from engine.identify.significance import evidence_of
from engine.identify.three_points import fit_three_points
from engine.model.errors import InputError
from engine.model.notes import (
    Note,
    danger,
    info,
)
from engine.model.plant import Plant
from engine.model.process import MAX_DELAY_RATIO
from engine.model.request import choice
from engine.reading import ColumnChoice, Progress, ReadOptions, Trend, read_recording

_SIZEABLE = 0.3
"""A test over the output's whole range must not excuse jitter of a tenth of that range."""

_FITTING_SHARE = 0.9
_READING_SHARE = 0.4
_CHECKED_ROWS = 10 * SKETCH_ROWS
_TRACE = 0.001
"""A fitted time under this share of a sample interval is reported as none."""


def identify(
    trend: Trend,
    *,
    model: str | None = None,
    method: str = "fit",
    input_before: float | None = None,
    start: float | None = None,
    end: float | None = None,
    progress: Progress | None = None,
) -> Identification:
    """Fit each model to `trend`, and choose `model`, or else the simplest that is good enough.

    `method` is "fit" (least squares) or "123c". `input_before` is the controller's output before
    the first row, for a step made at that row. `start` and `end` count from the first row.
    `progress` is given the share done, and may raise to cancel. Data that hold no model raise
    `InputError`.
    """
    method, model = _checked(method, model)
    report = progress or _ignore
    record = record_of(trend, input_before, start, end)
    at_rest = input_before is not None and record.time[0] == trend.time[0]
    forms, dipping, rested = fit_every_form(record, at_rest, lambda x: report(_FITTING_SHARE * x))

    def tick() -> None:
        report(_FITTING_SHARE)

    best = best_of(forms)
    refusals.check_excitation(record, best)
    evidence = evidence_of(record, dipping or best)
    if dipping and evidence.against_walk < refusals.SURE_EVIDENCE:  # a freer fit must prove more
        evidence = evidence_of(record, best)
    refusals.check_response(evidence)
    fits, remarks = selection.named_fits(record, forms), list(trend.notes)
    if method == "123c":
        fits, step = fit_three_points(record)
        fact = f"123c used the step of {step.size:.4g} from {step.time:g} to {step.end:g}."
        remarks.append(info("step-used", fact, "method"))

    sketch = record.thinned(_CHECKED_ROWS)

    def sketched(fit: Fit) -> Fit:
        tick()
        return fit if sketch is record else fit_shape(sketch, fit.shape, fit.freedom)

    noise, advised = noise_of(record, dipping or best), selection.recommend(record, fits)
    unit = f" {trend.time_unit}".rstrip()
    shared = list(diagnostics.about_test(sketch, sketched(best), noise, evidence, tick))
    with_zero = inverse.plant_of(dipping) if dipping else None
    if with_zero:
        shared.insert(0, inverse.inverse_note(with_zero, rested))
    candidates = []
    for name, fit in fits.items():
        warnings = (
            *selection.about_choice(record, fits, name, advised),
            *diagnostics.about_model(sketch, sketched(fit), fit.error / record.spread, unit),
            *shared,
            *diagnostics.about_sampling(fit, record.sample_time, unit),
        )
        candidates.append(_candidate(name, record, fit, warnings))
    report(1.0)
    return Identification(
        model=model or advised,
        recommended=advised,
        method=method,
        candidates=tuple(candidates),
        time=record.time,
        measurement=record.measurement,
        noise=noise,
        sample_time=record.sample_time,
        move=min(record.move, _SIZEABLE * max(record.move, float(abs(trend.input).max()))),
        time_unit=trend.time_unit,
        columns={part: _name(getattr(trend.choice, part)) for part in ("time", "input", "output")},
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
    options: ReadOptions | None = None,
    model: str | None = None,
    method: str = "fit",
    input_before: float | None = None,
    start: float | None = None,
    end: float | None = None,
    progress: Progress | None = None,
) -> Identification:
    """Read a trend file and fit models to it. The result's `plant` is the one to tune on.

    `time`, `input` (the controller's output) and `output` (the measurement) are columns, by name
    or by number from 1, and are guessed if not given. `sample_time` stands in for a time column.
    `model` is "first-order", "second-order" or "integrating"; by default the simplest that is
    good enough. `method` is "fit" or "123c". `input_before` is the controller's output before the
    first row. `start` and `end` limit the time, counted from the first row.
    """
    if not isinstance(path, str | PathLike):
        raise InputError("file", f"path must name a file; got {path!r}.")
    _checked(method, model)
    report = progress or _ignore
    recording = read_recording(
        Path(path),
        sheet=sheet,
        options=options,
        progress=lambda share: report(_READING_SHARE * share),
    )
    found = identify(
        recording.trend(ColumnChoice(time, input, output, sample_time)),
        model=model,
        method=method,
        input_before=input_before,
        start=start,
        end=end,
        progress=lambda share: report(_READING_SHARE + (1 - _READING_SHARE) * share),
    )
    return replace(found, source=Path(path).name)


def _checked(method: str, model: str | None) -> tuple[str, str | None]:
    method = choice(method, "method", METHODS)
    field = "model" if method == "fit" else f"With the {method} method, model"
    try:
        return method, None if model is None else choice(model, field, METHOD_MODELS[method])
    except InputError as error:
        raise InputError("model", error.message) from None


def _candidate(name: str, record: Record, fit: Fit, warnings: Iterable[Note]) -> Candidate:
    if not fit.shape.integrating and fit.shape.L > MAX_DELAY_RATIO * fit.shape.T:
        warnings = (_short_lag(fit.shape.T), *warnings)
        T = fit.shape.slowness / (MAX_DELAY_RATIO + 1)
        fit = fit_shape(record, LagShape(T, 0.0, MAX_DELAY_RATIO * T), fit.freedom)
    T, a, L, integrating = fit.shape
    trace = _TRACE * record.sample_time
    a = a if a * T > trace else 0.0
    if trace > L:
        L = 0.0 if T else trace  # a plant needs a lag or a dead time
    if not integrating:
        T = max(T, max(L, record.sample_time) / MAX_DELAY_RATIO)
    plant = Plant(fit.K, T, a, L, integrating)
    percent = 100 * (1 - fit.error / record.spread)
    return Candidate(name, plant, percent, record.measurement - fit.residual, tuple(warnings))


def _short_lag(T: float) -> Note:
    return danger(
        "lag-raised",
        f"The lag, {T:.3g}, is under a hundredth of the dead time, the least that a model may "
        "have, and was raised to that. Use a PI: a PID would lean on a lag that the process does "
        "not have, and can be unstable on it.",
    )


def _name(column: str | int | None) -> str | None:
    return None if column is None else str(column)


def _ignore(share: float) -> None:
    pass
