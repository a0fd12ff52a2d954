"""The ways into the trend dialog, and the way back with a model."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from engine import Identification, bump_process
from engine.model import gravest_first
from engine.workflow import ExampleProcess, KeptTrend, process_of, with_fit
from moot_gui.session import Session

if TYPE_CHECKING:
    from moot_gui.trend.dialog import TrendDialog


class Trends(QObject):
    """The dialog is made at first use, and keeps its trend so that another model can be taken."""

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.dialog: TrendDialog | None = None
        self._shown: KeptTrend | None = None
        """The loop's trend, as it was when the dialog last knew of it."""
        self._reloaded: tuple[object, KeptTrend] | None = None
        """The dialog's source, if it was made from a kept trend."""

    def open(self) -> "TrendDialog":
        """Show the loop's own trend, unless the dialog has been given another since."""
        kept = self._session.state.inputs.trend
        known = kept is self._shown
        if not (known or kept) and self.dialog:
            self.dialog.deleteLater()
            self.dialog = None
        dialog = self._open()
        if kept and not known:
            self._reload(dialog, kept)
        return dialog

    def _open(self) -> "TrendDialog":
        self._shown = self._session.state.inputs.trend
        if self.dialog is None:
            from moot_gui.trend.dialog import TrendDialog

            self.dialog = TrendDialog(self._window)
            self.dialog.chosen.connect(self._on_chosen)
        self.dialog.open()
        return self.dialog

    def open_file(self, path: Path) -> None:
        self._open().open_source(path)

    def open_example(self) -> None:
        self._open().open_example()

    def open_bump(self, example: ExampleProcess) -> None:
        """Make a step test of a nonlinear process, and show it."""
        from engine.workflow import TrendSource

        text = partial(bump_process, example.name)
        source = TrendSource(text, f"{example.title}: a step test", example.name)
        self._open().session.open(source, after=self._session.simulator)

    def close(self) -> None:
        """Stop any reading or fitting that is under way."""
        if self.dialog:
            self.dialog.reject()

    def accept(self, found: Identification, process: str = "") -> None:
        """Take a model as the plant. `process` names the example process that was tested."""
        self._session.set_inputs(with_fit(self._session.state.inputs, found, process))
        self._shown = self._session.state.inputs.trend

    def _on_chosen(self, found: Identification) -> None:
        assert self.dialog
        source = self.dialog.session.form.source
        assert source, "a model comes from a trend"
        if self._reloaded and self._reloaded[0] is source:  # the first reading cleaned the rows
            earlier = self._reloaded[1].notes
            trend = replace(found.trend, notes=gravest_first((*earlier, *found.trend.notes)))
            found = replace(found, trend=trend, remarks=gravest_first((*earlier, *found.remarks)))
        self.accept(replace(found, source=source.name), source.process)

    def _reload(self, dialog: "TrendDialog", kept: KeptTrend) -> None:
        from engine.workflow import ReadOptions, TrendSource

        example = process_of(self._session.state.inputs)
        source = TrendSource(kept.as_text(), kept.name, example.name if example else "")
        self._reloaded = source, kept
        dialog.session.open(source)
        dialog.session.edit(
            options=ReadOptions(decimal=".", keep_dropouts=True), input="OUT", output="PV",
            method=kept.method, start=kept.start, end=kept.end, input_before=kept.input_before,
        )  # fmt: skip
        if origin := self._session.state.inputs.origin:
            dialog.session.pick(origin.model)
