"""How long work reports its progress."""

from collections.abc import Callable

Progress = Callable[[float], object]
"""Called now and then with the share done, from 0 to 1. It may raise, to cancel the work."""


def silent(done: float) -> None:
    """Report to nobody."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """Return the callback of one stage, which takes the whole from `start` to `end`."""
    return lambda done: progress(min(start + (end - start) * done, end))
