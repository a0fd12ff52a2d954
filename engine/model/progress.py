"""How long work reports its progress, and is kept from being done twice."""

import functools
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")

Progress = Callable[[float], object]
"""Called now and then with the share done, from 0 to 1. It may raise, to cancel the work."""

Checkpoint = Callable[[], object]
"""Called often in work whose share done is not known. It too may raise, to cancel."""


def silent(done: float) -> None:
    """Report to nobody."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """Return the callback of one stage, which takes the whole from `start` to `end`."""
    return lambda done: progress(min(start + (end - start) * done, end))


def cached_search(key: Hashable, search: Callable[[], T]) -> T:
    """Return the result of `search`, or of a recent one with the same key.

    `functools.cache` would take the progress callback for a part of the key.
    """
    kept: list[T] = _results_for(key)
    if not kept:
        kept.append(search())
    return kept[0]


@functools.lru_cache(maxsize=24)
def _results_for(key: Hashable) -> list[Any]:
    return []
