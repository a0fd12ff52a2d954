"""Reporting how far the reading has come."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called often with the part done, from 0 to 1. It may raise, to cancel."""


def silent(done: float) -> None:
    """Ignore a report of progress."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """Return the callback for one stage, which moves `progress` from `start` to `end`."""
    return lambda done: progress(min(start + (end - start) * done, end))
