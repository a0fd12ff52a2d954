"""The engine's calls for one job. They run on the task's thread."""

from collections.abc import Generator
from dataclasses import replace

from engine.identify.envelope import envelope
from engine.identify.result import Identification
from engine.model.errors import InputError
from engine.reading import Progress, Trend, read_recording
from moot_gui.tasks.task import ReportProgress
from moot_gui.trend.job import FitJob, FitReply


class Analyst:
    """Keeps the last result of each stage, so that a new range does not read the file again."""

    def __init__(self) -> None:
        self._last: FitReply | None = None

    def replies(self, job: FitJob, report: ReportProgress) -> Generator[FitReply, None, FitReply]:
        """Ever fuller replies: the columns, the data, and the models."""
        reply = self._last = self._still_true(job)
        if (recording := reply.recording) is None:
            report("Reading", 0.0)
            content = job.source.content
            recording = read_recording(
                content() if callable(content) else content,
                sheet=job.sheet,
                options=job.options,
                progress=lambda share: report("Reading", share),
            )
            reply = self._last = replace(reply, recording=recording)
            yield reply
        if (trend := reply.trend) is None:
            try:
                trend = recording.trend(job.choice)
            except InputError:
                yield reply  # the columns, with no trend from earlier settings
                raise
        found = reply.found
        reply = self._last = _with_data(FitReply(job, recording, trend), trend)
        if found is None:
            yield reply
            found = _fit(job, trend, lambda share: report("Fitting", share))
        self._last = _with_models(reply, found)
        return self._last

    def _still_true(self, job: FitJob) -> FitReply:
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
