"""Tuning many loops on all cores.

About half of an answer's time is Python, so threads cannot use more than two cores. Processes can,
but each must load the kernels first, which pays only in a long batch.
"""

import contextlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import (
    BrokenExecutor,
    Executor,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
    as_completed,
)

from engine.jit.threads import core_count
from engine.workflow.batch.outcome import Job, Outcome, tuned

LOOPS_PER_PROCESS = 100
_MOST_PROCESSES = 16


def run_jobs(jobs: Mapping[int, Job], advance: Callable[[], object]) -> dict[int, Outcome]:
    """The outcome of each job, under its key. `advance` is called as each one ends."""
    outcomes: dict[int, Outcome] = {}

    def finish_with(pool: Executor) -> None:
        try:
            keys = {
                pool.submit(tuned, job): key for key, job in jobs.items() if key not in outcomes
            }
            for future in as_completed(keys):
                outcomes[keys[future]] = future.result()
                advance()
        finally:
            pool.shutdown(cancel_futures=True)

    processes = min(core_count(), len(jobs) // LOOPS_PER_PROCESS, _MOST_PROCESSES)
    if processes > 1:
        # Where processes cannot start, or one is killed, threads do what is left.
        with contextlib.suppress(BrokenExecutor, OSError, NotImplementedError):
            context = multiprocessing.get_context("spawn")
            finish_with(ProcessPoolExecutor(processes, context, _follow_parent))
    finish_with(ThreadPoolExecutor(min(core_count(), 2)))
    return outcomes


def _follow_parent() -> None:
    """Leave Ctrl+C to the parent, and end when it does."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
