"""`moot-gui --self-test`: use the real window as an engineer would, and say what fails."""

import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QColor, QImage

from engine.blocks import find_block
from engine.reports import report_on
from engine.workflow import LOOP_SUFFIX, open_form, save_form
from moot_gui import theme
from moot_gui.dialogs.help import HelpWindow
from moot_gui.exports import EXPORTS
from moot_gui.panels.tabs import TITLES
from moot_gui.report_pdf import document_pdf
from moot_gui.state.job import Answer, Failure
from moot_gui.terms import control
from moot_gui.window import MainWindow

_PATIENCE_SECONDS = 600
_MS_TOLERANCE = 1e-4


class SelfTestError(Exception):
    """A check has failed."""


def run(window: MainWindow) -> int:
    """Print a line for each check, stop at the first that fails, and return the exit status."""
    errors: list[BaseException] = []
    usual_hook, sys.excepthook = sys.excepthook, lambda _kind, error, _trace: errors.append(error)
    checks: dict[str, Callable[[], str]] = {
        "window": lambda: _open(window),
        "tuning from the database": lambda: _tune(window, "pid", "database"),
        "tuning by optimisation": lambda: _tune(window, "pi", "optimized"),
        "plots": lambda: _check_plots(window),
        "tabs": lambda: _check_tabs(window),
        "realistic run": lambda: _check_run(window),
        **{name: partial(_check_method, window, name) for name in window.methods.actions},
        "trend": lambda: _check_trend(window),
        "block": lambda: _check_block(window),
        "exports": lambda: _check_exports(window),
        "loop file": lambda: _check_loop_file(window),
        "manual": lambda: _check_manual(window),
    }
    try:
        for name, check in checks.items():
            try:
                found = check()
                if errors:
                    raise errors[0]
            except Exception as error:
                print(f"Self-test FAILED at {name}: {error or repr(error)}", file=sys.stderr)
                return 1
            print(f"ok  {name}: {found}", flush=True)
    finally:
        window.close()
        sys.excepthook = usual_hook
    print("Self-test passed.", flush=True)
    return 0


def _require(condition: object, complaint: str) -> None:
    if not condition:
        raise SelfTestError(complaint)


def _wait(condition: Callable[[], bool], complaint: str) -> None:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        _require(time.monotonic() < deadline, complaint)
        pause = QEventLoop()
        QTimer.singleShot(10, pause.quit)
        pause.exec()


def _open(window: MainWindow) -> str:
    window.show()
    _wait(window.windowHandle().isExposed, "it never appeared")
    _require(not window.windowIcon().isNull(), "its icon is missing")
    return f"{window.width()} x {window.height()}"


def _answer(window: MainWindow) -> Answer:
    _wait(lambda: window.session.settled, "no answer came")
    reply = window.session.state.reply
    if not isinstance(reply, Answer):
        raise SelfTestError(reply.message if isinstance(reply, Failure) else "there is no tuning")
    return reply


def _tune(window: MainWindow, controller: str, source: str) -> str:
    window.robustness.controllers.buttons[controller].click()
    tuning = _answer(window).tuning
    Ms, limit = tuning.costs.Ms, tuning.request.ms
    _require(tuning.source == source, " ".join((f"its source is {tuning.source}.", *tuning.notes)))
    _require(tuning.evaluation.stable, "the loop is unstable")
    _require(Ms <= limit * (1 + _MS_TOLERANCE), f"Ms is {Ms:g}, over the limit of {limit:g}")
    _require(window.tuning.copy_button.isEnabled(), "it cannot be copied")
    return f"Kp {window.tuning.figures.settings['Kp'].text}, Ms {Ms:.3f}"


def _check_plots(window: MainWindow) -> str:
    figure = window.tabs.response.figure
    image = figure.grab().toImage()
    scale = image.devicePixelRatio()
    for (cost, signal), chart in figure.charts.items():
        box = figure.mapFromScene(chart.sceneBoundingRect()).boundingRect()
        area = image.copy(*(round(side * scale) for side in box.getRect()))
        _require(_has(area, getattr(theme.colours(), signal)), f"no {signal} is drawn for {cost}")
    return f"{len(figure.charts)} drawn"


def _has(image: QImage, colour: str) -> bool:
    pixels = image.convertToFormat(QImage.Format.Format_RGB32)
    return QColor(colour).rgb() in memoryview(pixels.constBits()).cast("I")


def _check_tabs(window: MainWindow) -> str:
    for title in reversed(TITLES):
        tab = window.tabs.open(title)
        _wait(partial(getattr, tab, "settled", True), f"the {title} tab was never drawn")
        tab.grab()
    return ", ".join(TITLES)


def _check_run(window: MainWindow) -> str:
    tab = window.tabs.response
    tab.realistic.click()
    view = tab.run_view
    assert view
    _wait(lambda: bool(view.run.result or view.run.errors), "it never ended")
    _require(view.run.result, " ".join(view.run.errors.values()))
    tab.realistic.click()
    return "drawn"


def _check_method(window: MainWindow, name: str) -> str:
    workspace = window.methods.open(name)
    _wait(lambda: not workspace.work.busy, "no answer came")
    result = workspace.work.result
    if result is None:
        raise SelfTestError(f"there is no tuning: {workspace.card.notes.faults.text()}")
    _require(document_pdf(report_on(result, control)), "its report is empty")
    workspace.grab()
    workspace.close()
    return workspace.summary(result)[0]


def _check_exports(window: MainWindow) -> str:
    answer, inputs = _answer(window), window.session.state.inputs
    for key, export in EXPORTS.items():
        _require(export.content(answer, inputs), f"the {key} file is empty")
    return ", ".join(EXPORTS)


def _check_block(window: MainWindow) -> str:
    window.session.edit(block=find_block("deltav"))
    window.session.type_current("GAIN", "0.5")
    window.session.type_current("RESET", "100")
    answer = _answer(window)
    _require(answer.tuning.sheet, "there is no sheet")
    _require(answer.tuning.current, "the current tuning was not judged")
    return f"GAIN {window.tuning.sheet.values['GAIN'].face.text}"


def _check_loop_file(window: MainWindow) -> str:
    inputs = window.session.state.inputs
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"loop.{LOOP_SUFFIX}"
        save_form(path, inputs)
        opened = open_form(path)
    _require(opened.trend, "the trend was lost")
    _require(replace(opened, trend=inputs.trend) == inputs, "it did not open as it was saved")
    return "saved and opened"


def _check_trend(window: MainWindow) -> str:
    dialog = window.commands.trends.open()
    dialog.open_example()
    _wait(lambda: not dialog.session.task.busy, "the fit never ended")
    dialog.accept()
    _require(_answer(window).job.loop.fit, "the example gave no model")
    return window.plant.fit.text


def _check_manual(window: MainWindow) -> str:
    words = len(HelpWindow(window).browser.toPlainText().split())
    _require(words, "it is empty")
    return f"{words} words"
