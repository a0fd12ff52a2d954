"""Tuning a spreadsheet of loops, on all cores.

About half of an answer's time is Python, so threads cannot use more than two cores. Processes can,
but each must load the kernels first, which pays only in a long batch.
"""

import contextlib
import multiprocessing
import os
import signal
import threading
from concurrent import futures
from os import PathLike
from typing import Any

from engine.jit.threads import core_count
from engine.model import Infeasible, InputError, Progress, as_path, silent
from engine.reading import ReadOptions
from engine.workflow.batch.defaults import Defaults
from engine.workflow.batch.results import Batch, Outcome, RowResult
from engine.workflow.batch.rows import read_rows
from engine.workflow.loop import Loop
from engine.workflow.tune import tune_loop

LOOPS_PER_PROCESS = 100
_MOST_PROCESSES = 16


def tune_batch(
    path: str | PathLike[str],
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    processes: bool = False,
    progress: Progress = silent,
    **defaults: Any,
) -> Batch:
    """Tune every loop in a spreadsheet. A bad row gets its reason and stops no other.

    Parameters
    ----------
    path : path-like
        A CSV or xlsx file with a row for each loop.
    sheet, encoding, separator, decimal : str, optional
        These settle what the file leaves open.
    processes : bool
        Use a process for each core on a long batch. A script that does so must guard its work
        with ``if __name__ == "__main__"``.
    progress : callable
        Is given the share done, and may raise to cancel.
    **defaults
        Values for blank cells, by column, such as ``block="deltav"`` or ``ms=1.4``.

    Returns
    -------
    Batch

    Raises
    ------
    InputError
        If the file or a default cannot be used.
    """
    usual = Defaults(defaults)
    rows, carried, notes = read_rows(
        as_path(path), ReadOptions(encoding, separator, decimal), sheet
    )
    loops: dict[int, Loop] = {}
    outcomes: dict[int, Outcome] = {}
    for row in rows:
        try:
            loops[row.line] = usual.loop(row)
        except InputError as error:
            outcomes[row.line] = error

    def finish_with(pool: futures.Executor) -> None:
        try:
            lines = {pool.submit(_outcome, loops[n]): n for n in loops if n not in outcomes}
            for future in futures.as_completed(lines):
                outcomes[lines[future]] = future.result()
                progress(len(outcomes) / len(rows))
        finally:
            pool.shutdown(cancel_futures=True)

    count = min(core_count(), len(loops) // LOOPS_PER_PROCESS, _MOST_PROCESSES)
    if processes and count > 1:
        # Where processes cannot start, or one is killed, threads do what is left.
        with contextlib.suppress(futures.BrokenExecutor, OSError, NotImplementedError):
            context = multiprocessing.get_context("spawn")
            finish_with(futures.ProcessPoolExecutor(count, context, _follow_parent))
    finish_with(futures.ThreadPoolExecutor(min(core_count(), 2)))
    return Batch(tuple(RowResult(row, outcomes[row.line]) for row in rows), carried, notes)


def _outcome(loop: Loop) -> Outcome:
    """Tune a loop. Whatever goes wrong is its outcome, so that it stops no other."""
    try:
        return tune_loop(loop)
    except (InputError, Infeasible) as error:
        return error
    except Exception as error:
        return InputError("", f"A fault in MOOTuning: {type(error).__name__}: {error}")


def _follow_parent() -> None:
    """Leave Ctrl+C to the parent, and end when it does."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
