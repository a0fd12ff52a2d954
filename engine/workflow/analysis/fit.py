"""Reading a trend and fitting it in stages, each with its lines cut down for drawing."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from engine.identify.envelope import Line, envelope
from engine.identify.result import Identification
from engine.model import InputError, Progress
from engine.reading import ColumnChoice, ReadOptions, Recording, Trend, read_recording


@dataclass(frozen=True, eq=False)
class TrendSource:
    """A file, a text, or a function that makes one. No two are equal, so each is read afresh."""

    content: Path | str | Callable[[], str] = field(repr=False)
    name: str
    process: str = ""
    """The example process that this is a test of, if any."""


@dataclass(frozen=True)
class FitJob:
    """All that a fit and its lines depend on."""

    source: TrendSource
    sheet: str | None
    options: ReadOptions
    choice: ColumnChoice
    method: str
    zoomed: bool
    """Whether the lines cover only the range from `start` to `end`, and a little more."""
    input_before: float | None
    start: float | None
    end: float | None


@dataclass(frozen=True, eq=False)
class FitReply:
    """As much as is known of a job: its columns, then its trend, and then its models."""

    job: FitJob
    recording: Recording | None = None
    trend: Trend | None = None
    span: tuple[float, float] = (0.0, 1.0)
    """The times that the lines cover."""
    data: dict[str, Line] = field(default_factory=dict)
    found: Identification | None = None
    curves: dict[str, Line] = field(default_factory=dict)
    residuals: dict[str, Line] = field(default_factory=dict)


class TrendFitter:
    """Keeps the last result of each stage, so that a new range does not read the file again."""

    def __init__(self) -> None:
        self._last: FitReply | None = None

    def replies(
        self, job: FitJob, report: Callable[[str, float], None]
    ) -> Generator[FitReply, None, FitReply]:
        """Yield the columns and then the data, and return the models. `report` names each stage."""
        reply = self._last = self._reusable(job)
        if (recording := reply.recording) is None:
            report("Reading", 0.0)
            content, told = job.source.content, partial(report, "Reading")
            data = content() if callable(content) else content
            recording = read_recording(data, sheet=job.sheet, options=job.options, progress=told)
            reply = self._last = replace(reply, recording=recording)
            yield reply
        try:
            trend, found = reply.trend or recording.trend(job.choice), reply.found
        except InputError:
            yield reply  # the columns, with no trend from earlier settings
            raise
        reply = self._last = _with_data(FitReply(job, recording, trend), trend)
        if found is None:
            yield reply
            found = _fit(job, trend, partial(report, "Fitting"))
        self._last = _with_models(reply, found)
        return self._last

    def _reusable(self, job: FitJob) -> FitReply:
        """Return the parts of the last reply that hold for this job too."""
        if self._last is None:
            return FitReply(job)
        last, old = self._last, self._last.job
        if (job.source, job.sheet, job.options) != (old.source, old.sheet, old.options):
            return FitReply(job)
        if job.choice != old.choice:
            return FitReply(job, last.recording)
        same_fit = replace(job, zoomed=old.zoomed) == old
        return FitReply(job, last.recording, last.trend, found=last.found if same_fit else None)


def _fit(job: FitJob, trend: Trend, progress: Progress) -> Identification:
    progress(0.0)
    from engine.identify.identify import identify  # SciPy takes a moment to load

    return identify(
        trend,
        method=job.method,
        input_before=job.input_before,
        start=job.start,
        end=job.end,
        progress=progress,
    )


def _with_data(reply: FitReply, trend: Trend) -> FitReply:
    job, last = reply.job, float(trend.time[-1])
    span = (0.0, last)
    start, end = max(job.start or 0.0, 0.0), last if job.end is None else min(job.end, last)
    if job.zoomed and start < end:
        margin = (end - start) / 10
        span = (max(start - margin, 0.0), min(end + margin, last))
    data = {
        "measurement": envelope(trend.time, trend.output, span),
        "output": envelope(trend.time, trend.input, span, held=True),
    }
    if trend.setpoint is not None:
        data["setpoint"] = envelope(trend.time, trend.setpoint, span, held=True)
    return replace(reply, span=span, data=data)


def _with_models(reply: FitReply, found: Identification) -> FitReply:
    curves, residuals = {}, {}
    for candidate in found.candidates:
        curves[candidate.model] = envelope(found.time, candidate.curve, reply.span)
        residuals[candidate.model] = envelope(found.time, found.residual(candidate), reply.span)
    return replace(reply, found=found, curves=curves, residuals=residuals)
