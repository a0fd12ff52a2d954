"""The background task, with a computation that the test holds and lets go."""

import sys
import threading

import pytest
import shiboken6
from PySide6.QtCore import QObject

from engine.model.errors import InputError
from moot_gui.tasks.task import Task


class Doubler:
    """Doubles a job once `gate` is set. If it `reports`, it can be cancelled meanwhile."""

    def __init__(self):
        self.gate, self.asked, self.reports = threading.Event(), [], True

    def __call__(self, job, report):
        self.asked.append(job)
        while not self.gate.wait(0.002):
            if self.reports:
                report("Doubling", 0.5)
        return 2 * job


@pytest.fixture
def double():
    double = Doubler()
    yield double
    double.gate.set()


@pytest.fixture
def owner(qapp):
    return QObject()


def test_the_latest_job_wins_and_cancels_the_one_under_way(qtbot, owner, double):
    task = Task(owner, double)
    task.ask(1)
    qtbot.waitUntil(lambda: task.progress == ("Doubling", 0.5))
    task.ask(2)
    assert task.progress == ("", 0)
    qtbot.waitUntil(lambda: double.asked == [1, 2])
    assert (task.busy, task.result, task.last) == (True, None, None)
    with qtbot.waitSignal(task.changed):
        double.gate.set()
    assert (task.busy, task.result, task.last) == (False, 4, 4)


def test_a_result_that_comes_late_is_the_last_but_not_the_current(qtbot, owner, double):
    double.reports = False
    task, seen = Task(owner, double), []
    task.changed.connect(lambda: seen.append((task.result, task.last)))
    task.ask(1)
    qtbot.waitUntil(lambda: double.asked == [1])
    task.ask(2)
    task.ask(3)
    double.gate.set()
    qtbot.waitUntil(lambda: task.finished)
    assert seen == [(None, 2), (6, 6)]
    assert double.asked == [1, 3]


def test_patience_gives_a_quick_result_at_once_and_only_once(qtbot, owner, double):
    double.gate.set()
    task = Task(owner, double, patience=30)
    with qtbot.assertNotEmitted(task.changed, wait=20):
        assert [task.ask(job) for job in (1, 2, None)] == [2, 4, None]


def test_there_is_no_patience_while_an_earlier_job_holds_the_thread(qtbot, owner, double):
    double.reports = False
    task = Task(owner, double, patience=0.01)
    task.ask(1)
    qtbot.waitUntil(lambda: double.asked == [1])
    task.wait = lambda seconds: pytest.fail("it waited")
    assert task.ask(2) is None


def test_jobs_rest_and_the_last_few_results_are_kept(qtbot, owner, double):
    double.gate.set()
    task = Task(owner, double, rest_ms=20, kept=2)
    for jobs in ([1], [7, 8, 2], [1], [3], [2], [1]):
        for job in jobs:
            task.ask(job)
        qtbot.waitUntil(lambda: task.finished)
        assert task.result == task.last == 2 * job
    assert double.asked == [1, 2, 3, 1]


def test_a_cancelled_job_gives_no_result_until_it_is_resumed(qtbot, owner, double):
    double.reports = False
    task = Task(owner, double)
    task.ask(1)
    qtbot.waitUntil(lambda: double.asked == [1])
    task.cancel()
    with qtbot.assertNotEmitted(task.changed, wait=20):
        double.gate.set()
        task.wait()
    assert (task.cancelled, task.busy, task.ask(1)) == (True, False, None)
    task.resume()
    qtbot.waitUntil(lambda: task.result == 2)


def test_partial_results_stay_when_the_input_is_refused(qtbot, owner):
    def stages(job, report):
        yield "read"
        if job == "bad":
            raise InputError("start", "Too late.")
        return "fitted"

    task, seen = Task(owner, stages), []
    task.changed.connect(lambda: seen.append((task.result, task.last, str(task.error or ""))))
    for job in ("good", "bad"):
        task.ask(job)
        qtbot.waitUntil(lambda: task.finished)
    read = (None, "read", "")
    assert seen == [read, ("fitted", "fitted", ""), read, (None, "read", "Too late.")]


@pytest.mark.parametrize("patience", [0, 30])
def test_an_unexpected_error_is_reported_once_on_the_gui_thread(
    qtbot, owner, monkeypatch, patience
):
    reports = []
    monkeypatch.setattr(
        sys, "excepthook", lambda kind, *_: reports.append((kind, threading.current_thread()))
    )
    task = Task(owner, lambda job, report: 1 / job, patience=patience)
    task.ask(0)
    qtbot.waitUntil(lambda: bool(reports))
    qtbot.wait(20)
    assert reports == [(ZeroDivisionError, threading.main_thread())]
    assert isinstance(task.error, ZeroDivisionError)


def test_a_task_waits_for_another(qtbot, owner, double):
    first = Task(owner, double)
    second = Task(owner, lambda job, report: job + first.result, first)
    second.ask(10)
    first.ask(1)
    qtbot.waitUntil(lambda: second.progress == ("Doubling", 0.5))
    assert (second.busy, second.running) == (True, False)
    double.gate.set()
    qtbot.waitUntil(lambda: second.result == 12)


@pytest.mark.parametrize("reports", [True, False])
@pytest.mark.parametrize("end", [Task.stop, shiboken6.delete])
def test_nothing_reaches_a_task_that_is_stopped_or_deleted(qtbot, owner, double, end, reports):
    double.reports = reports
    task, seen = Task(owner, double), []
    task.changed.connect(lambda: seen.append(task.result))
    task.ask(1)
    qtbot.waitUntil(lambda: double.asked == [1])
    end(task)
    if not reports:
        double.gate.set()
    assert task.wait(30)
    qtbot.wait(20)
    assert (seen, task.result) == ([], None)
