"""Running kernels on all cores."""

import functools
import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor


def core_count() -> int:
    """Return the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@functools.cache
def _pool(_process: int) -> ThreadPoolExecutor:
    """Return threads that are kept, since a new one takes milliseconds to reach an idle core. A
    forked process has none of its parent's, so it gets a pool of its own."""
    return ThreadPoolExecutor(thread_name_prefix="kernels")


def in_slices(work: Callable[[slice], object], count: int, *, size: int) -> None:
    """Call `work` on slices of `size` that cover range(count). Each core takes the next in turn."""
    slices = deque(slice(start, start + size) for start in range(0, count, size))

    def drain() -> None:
        while True:
            try:
                part = slices.popleft()
            except IndexError:
                return
            work(part)

    others = [_pool(os.getpid()).submit(drain) for _ in range(min(core_count(), len(slices)) - 1)]
    try:
        drain()
    finally:
        slices.clear()
    for other in others:
        if not other.cancel():
            other.result()
