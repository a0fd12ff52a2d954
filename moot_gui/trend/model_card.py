"""Step 3: the models with their fits, and what to know before taking one."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QRadioButton

from engine import Identification
from engine.model import format_number
from engine.workflow import METHOD_MODELS
from moot_gui.terms import shown
from moot_gui.trend.figure import MODEL_WORDS
from moot_gui.trend.session import TrendSession
from moot_gui.widgets import layouts
from moot_gui.widgets.buttons import ButtonRow
from moot_gui.widgets.card import Card
from moot_gui.widgets.labels import label

_METHODS = (
    ("fit", "Least squares", "Fit the whole response, to any moves of the output or setpoint."),
    ("123c", "123c", "Alfaro's method: from three points of one settled step."),
)
_COLUMNS = {
    "K": ("Gain K", "The change in the measurement for 1 in the output; a rate, if integrating."),
    "T": ("Lag T", "The longer time constant."),
    "a": ("Ratio a", "The shorter lag divided by T."),
    "L": ("Dead time L", "As fitted. The tuning uses at least one sample interval."),
    "fit": ("Fit", "100 % is a perfect fit, and 0 % no better than a flat line."),
}


class ModelCard(Card):
    def __init__(self, session: TrendSession) -> None:
        super().__init__(3, "Model")
        self._session = session
        self.methods = ButtonRow(_METHODS, lambda method: session.edit(method=method))
        self.add_tools("Method", self.methods)

        self.table = layouts.holder(grid := layouts.grid(across=12))
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        for column, (title, tip) in enumerate(_COLUMNS.values(), 1):
            grid.addWidget(label(title, "muted", tip=tip), 0, column, right)
            grid.setColumnMinimumWidth(column, self.fontMetrics().horizontalAdvance("0.00000"))
        self.buttons: dict[str, QRadioButton] = {}
        self.cells: dict[str, dict[str, QLabel]] = {}
        for row, (model, (words, tip)) in enumerate(MODEL_WORDS.items(), 1):
            choice = self.buttons[model] = QRadioButton(words)
            choice.setToolTip(tip)
            choice.clicked.connect(lambda _=False, model=model: session.pick(model))
            grid.addWidget(choice, row, 0)
            self.cells[model] = {name: label() for name in _COLUMNS}
            for column, cell in enumerate(self.cells[model].values(), 1):
                grid.addWidget(cell, row, column, right)
        self.summary = label(tone="muted", wrap=True)
        grid.addWidget(self.summary, len(MODEL_WORDS) + 1, 0, 1, len(_COLUMNS) + 1)
        grid.setRowStretch(len(MODEL_WORDS) + 2, 1)

        self._notes = {tone: label(tone=tone, wrap=True) for tone in ("error", "warning", "muted")}
        for part in self._notes.values():
            part.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        notes = layouts.holder(layouts.column(*self._notes.values(), layouts.STRETCH, spacing=2))
        area = layouts.scrolled(notes, "Notes and warnings")
        area.setFixedHeight(9 * self.fontMetrics().lineSpacing())
        self.body.addLayout(layouts.row(self.table, (area, 1), spacing=24))

    def refresh(self) -> None:
        session, found = self._session, self._session.found
        self.methods.select(session.form.method)
        self.table.setEnabled(found is not None)
        texts = _figures(found) if found else {}
        for model, choice in self.buttons.items():
            offered = model in METHOD_MODELS[session.form.method]
            choice.setVisible(offered)
            choice.setAutoExclusive(found is not None)
            choice.setChecked(found is not None and found.model == model)
            for name, cell in self.cells[model].items():
                cell.setVisible(offered)
                cell.setText(texts.get(model, {}).get(name, "–"))
        self.summary.setText(_summary(found) if found else "")

        trend = session.reply.trend if session.reply else None
        refusals: list[Exception] = [*session.errors.values()]
        if session.task.error and trend:  # with no trend, it stands in place of the plots
            refusals.append(session.task.error)
        notes = found.notes if found else trend.notes if trend else ()
        warnings = [shown(note) for note in notes if note.level != "info"]
        remarks = [shown(note) for note in notes if note.level == "info"]
        if found and not warnings:
            remarks.insert(0, "No warnings for this model.")
        texts_by_tone = [*map(shown, refusals)], warnings, remarks
        for part, lines in zip(self._notes.values(), texts_by_tone, strict=True):
            part.setText("\n".join(f"• {line}" for line in lines))
            part.setVisible(bool(lines))


def _figures(found: Identification) -> dict[str, dict[str, str]]:
    figures = {}
    for candidate in found.candidates:
        values = candidate.plant.to_dict()
        row = {name: format_number(values[name]) for name in "KTaL" if name in values}
        for name in "TL":
            row[name] = f"{row[name]} {found.time_unit}".rstrip()
        figures[candidate.model] = row | {"fit": f"{candidate.fit_percent:.1f} %"}
    return figures


def _summary(found: Identification) -> str:
    spacing = f"{found.sample_time:.4g} {found.time_unit}".rstrip()
    return (
        f"{MODEL_WORDS[found.recommended][0]} is the simplest model that is good enough.\n"
        f"Rows are {spacing} apart. The noise is {found.noise:.3g} (standard deviation)."
    )
