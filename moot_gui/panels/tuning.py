"""Step 4: the tuning, its figures and notes, and the ways to take it away."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QMenu, QProgressBar, QPushButton

from engine.model.request import MS_MAX
from moot_gui.commands import Commands
from moot_gui.panels.binding import action_button
from moot_gui.panels.block_bar import BlockBar
from moot_gui.panels.figures import FigureGrid
from moot_gui.panels.noise_advice import NoiseAdvice
from moot_gui.panels.sheet import SheetView
from moot_gui.session import Session
from moot_gui.state import notes
from moot_gui.state.job import Answer, Estimate, Failure, Unmet
from moot_gui.tasks.simulator import Phase
from moot_gui.terms import CAPTIONS
from moot_gui.widgets.card import Card
from moot_gui.widgets.labels import LiveText
from moot_gui.widgets.notes import NotesView

_NOTICE_MS = 4000
_FIRST_START = (
    "The simulator is compiled once, at the first start, usually in under a minute. You can enter "
    "your plant meanwhile; the plots and figures follow."
)
_PREPARING = {
    Phase.LOADING: "Loading the simulator…",
    Phase.COMPILING: "Compiling the simulator…",
    Phase.READY: "Calculating…",
}


class TuningPanel(Card):
    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(4, "Tuning")
        self._session = session
        self._notice: tuple[str, Answer | None] | None = None
        self._notice_timer = QTimer(self, singleShot=True, interval=_NOTICE_MS)
        self._notice_timer.timeout.connect(self._end_notice)
        self._program_note = ""
        commands.done.connect(self._show_notice)

        self.status = LiveText("")
        self.progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.progress.setFixedWidth(90)
        self.progress.setToolTip("Getting the simulator ready. You can go on typing.")
        self.copy_button = action_button("Copy", commands.copy)
        self.copy_button.setObjectName("primary")
        self.export_button = QPushButton("Export ")
        self.export_button.setToolTip("Save a report for the change record, or the plots.")
        exports = QMenu(self.export_button)
        exports.setToolTipsVisible(True)
        exports.addAction(commands.tag)
        exports.addSeparator()
        exports.addActions(list(commands.saves.values()))
        self.export_button.setMenu(exports)
        self.pin_button = action_button("Pin", commands.pin)
        self.unpin_button = action_button("Unpin", commands.unpin)
        self.header.addSpacing(8)
        self.header.addWidget(self.progress)
        self.header.addWidget(self.status, 1)
        for button in (self.copy_button, self.export_button, self.pin_button, self.unpin_button):
            self.header.addWidget(button)

        self.bar = BlockBar(session)
        self.current_button = QPushButton()
        self.current_button.setObjectName("fold")
        self.current_button.setToolTip(
            "Type what the controller holds today, to see it beside the new."
        )
        self.current_button.clicked.connect(self._toggle_current)
        self._comparing = False
        self.bar.row.addWidget(self.current_button)
        self.sheet = SheetView(session, self.current_button)
        self.sheet.copied.connect(self._show_notice)
        self.figures = FigureGrid(self.sheet)
        for part in (self.bar, self.figures, self.sheet.terms):
            self.body.addWidget(part)

        self.notes, self.noise_advice = NotesView(), NoiseAdvice(session)
        words = QHBoxLayout()
        words.addWidget(self.notes, 1)
        words.addWidget(self.noise_advice)
        self.body.addLayout(words)

    def set_program_note(self, note: str) -> None:
        """Add a warning that is about the program rather than the loop."""
        self._program_note = note
        self._refresh_notes()

    def refresh(self) -> None:
        state = self._session.state
        reply, shown = state.reply, state.answer or state.outdated
        self._refresh_block()
        estimate = reply.pid if isinstance(reply, Estimate) else None
        self.figures.show_tuning(
            shown.tuning.pid if shown else estimate,
            shown.tuning.evaluation if shown else None,
            state.inputs.pinned,
            shown.pinned if shown else None,
            shown.current.evaluation if shown and shown.current else None,
            state.inputs.time_unit,
            "text" if state.answer else "faint",
        )
        text, tone = self._status()
        self.status.set(text, tone=tone)
        self.progress.setVisible(self._session.simulator.phase is not Phase.READY)
        self.export_button.setEnabled(state.answer is not None)
        self.noise_advice.refresh()
        self._refresh_notes()

    def _refresh_block(self) -> None:
        inputs = self._session.state.inputs
        self._comparing |= bool(inputs.current_texts)
        words = "Hide current" if self._comparing else "Compare &with current"
        words = "Clear current" if inputs.current_texts else words
        if words != self.current_button.text():
            self.current_button.setText(words)
        self.bar.refresh()
        if in_view := bool(inputs.block or self._comparing):
            self.sheet.refresh(self._comparing)
        self.figures.show_sheet(in_view)
        self.sheet.terms.setVisible(inputs.block is not None)

    def _toggle_current(self) -> None:
        self._comparing = not self._comparing
        if self._comparing:
            self.refresh()
            next(iter(self.sheet.entries.values())).setFocus()
        else:
            self._session.clear_current()

    def _refresh_notes(self) -> None:
        state = self._session.state
        first_start = [_FIRST_START] if self._session.simulator.phase is Phase.COMPILING else []
        self.notes.show_notes(
            [*filter(None, [self._program_note]), *notes.warnings(state)],
            first_start + notes.remarks(state),
            notes.faults(state),
            [*notes.engine_notes(state), *self.bar.faults],
        )

    def _status(self) -> tuple[str, str]:
        state = self._session.state
        reply, waiting = state.reply, _PREPARING[self._session.simulator.phase]
        if state.reading.job is None:
            fields = (CAPTIONS.get(name, name) for name in state.reading.errors)
            return f"No tuning: correct {', '.join(fields)}.", "error"
        if isinstance(reply, Unmet):
            return "No tuning: the limits cannot be met.", "warning"
        if isinstance(reply, Failure) and reply.field in ("Ms", "max_kp"):
            return "No tuning: the Ms limit cannot be held.", "error"
        if isinstance(reply, Failure) and reply.field == "block":
            return "No tuning: the block cannot take one.", "error"
        if isinstance(reply, Failure) and reply.field in CAPTIONS:
            return f"No tuning: correct {CAPTIONS[reply.field]}.", "error"
        if isinstance(reply, Failure):
            return "No tuning: the calculation failed.", "error"
        if isinstance(reply, Estimate) and reply.pid:
            return f"An estimate, being checked. {waiting}", "warning"
        if not isinstance(reply, Answer):
            return waiting, "muted"
        if self._notice and self._notice[1] is reply:
            return self._notice[0], "accent"
        request = reply.tuning.request
        limit = "with no real limit on Ms" if request.ms == MS_MAX else f"for Ms ≤ {request.ms:g}"
        source = "from the database" if reply.tuning.source == "database" else "by optimisation"
        source = "rounded for the block" if reply.sheet else source
        return (
            f"Optimal {request.controller.upper()} {limit}, {source}, checked by simulation",
            "muted",
        )

    def _show_notice(self, text: str) -> None:
        self._notice = (text, self._session.state.answer)
        self._notice_timer.start()
        self.refresh()

    def _end_notice(self) -> None:
        self._notice = None
        self.refresh()
