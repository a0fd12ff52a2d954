"""Step 1: the file, its columns, and how it is read."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFormLayout, QSizePolicy, QWidget

from engine.workflow import ColumnChoice
from moot_gui.terms import CAPTIONS
from moot_gui.trend.session import FormField, TrendSession
from moot_gui.widgets.buttons import check_box
from moot_gui.widgets.card import Card
from moot_gui.widgets.fields import DropDown
from moot_gui.widgets.labels import heading, label
from moot_gui.widgets.layouts import STRETCH, add, row

_COLUMN_TIPS = {
    "sheet": "The sheet of the workbook that has the trend.",
    "time": "The column of times.",
    "input": "What the controller or the operator moved: OP, OUT or CO.",
    "output": "What answered to it: PV.",
}
_NUMBER_TIPS = {
    "sample_time": "The time between rows, for a file with no times. It overrides a time column.",
    "input_before": "The controller's output before the first row, if it was stepped at that row.",
}
_ENCODINGS = ("utf-8", "utf-16", "cp1250", "cp1251", "cp1252", "cp932", "gbk")
_OPTIONS = {
    "separator": (
        "What stands between the cells of a row.",
        {",": "Comma", ";": "Semicolon", "tab": "Tab", "space": "Space", "|": "Bar"},
    ),
    "decimal": ("The decimal mark of the file's numbers.", {".": "Point", ",": "Comma"}),
    "date_order": (
        "How to read a date such as 03/04/26.",
        {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
    ),
    "time_format": (
        "What a time column of plain numbers counts.",
        {"s": "Seconds", "ms": "Milliseconds", "min": "Minutes", "h": "Hours", "days": "Days"},
    ),
    "encoding": ("Change this if names are garbled.", {name: name for name in _ENCODINGS}),
}


class DataCard(Card):
    """The buttons in `sources`, above the trend's name and the controls for reading it."""

    def __init__(self, session: TrendSession, sources: Sequence[QWidget]) -> None:
        super().__init__(1, "Data")
        self._session = session
        self.header.addStretch()
        self.body.addLayout(row(*sources))
        self.name, self.summary = heading(), label(tone="muted", wrap=True)
        for line in (self.name, self.summary):
            line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            self.body.addWidget(line)

        self._rows = QFormLayout()
        self._rows.setVerticalSpacing(5)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        add(self.body, self._rows, STRETCH)
        self._listed: dict[str, Sequence[str]] = {}
        self.lists = {n: self._add_list(n, tip, self._choose) for n, tip in _COLUMN_TIPS.items()}
        self.fields = {name: FormField(session, name, tip) for name, tip in _NUMBER_TIPS.items()}
        for name, field in self.fields.items():
            self._add_row(name, field)
        self._add_options()

    def refresh(self) -> None:
        form, reply = self._session.form, self._session.reply
        recording, trend = (reply.recording, reply.trend) if reply else (None, None)
        name = form.source.name if form.source else "No trend yet"
        room = max(self.name.width(), 250)
        metrics = self.name.fontMetrics()
        self.name.setText(metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, room))
        self.summary.setText(f"{len(trend.time)} rows, starting at {trend.start}" if trend else " ")

        columns, times = (recording.columns, recording.time_columns) if recording else ((), ())
        used = trend.choice if trend else recording.guess if recording else ColumnChoice()
        self._list("sheet", recording.sheets if recording else (), recording and recording.sheet)
        self._rows.setRowVisible(self.lists["sheet"], self.lists["sheet"].count() > 1)
        self._list("time", tuple(dict.fromkeys((*times, *columns))), used.time)
        self._list("input", columns, used.input)
        self._list("output", columns, used.output)
        if form.sample_time.strip():
            self.lists["time"].setEnabled(False)

        needed = recording is not None and recording.needs_sample_time
        self.fields["sample_time"].refresh("needed" if needed else "from the times")
        self.fields["input_before"].refresh("as in the first row")
        for option, box in self.options.items():
            box.setCurrentIndex(max(box.findData(getattr(form.options, option)), 0))
        self.keep.setChecked(form.options.keep_dropouts)
        for control in (*self.options.values(), self.keep):
            control.setEnabled(form.source is not None)

    def _add_options(self) -> None:
        title = label("If the file is misread", "muted")
        title.setContentsMargins(0, 10, 0, 0)
        self._rows.addRow(title)
        self.options: dict[str, DropDown] = {}
        for name, (tip, values) in _OPTIONS.items():
            box = self.options[name] = self._add_list(name, tip, self._set_option)
            for value, words in ((None, "Automatic"), *values.items()):
                box.addItem(words, value)
        tip = "Keep the readings that look like drop-outs, such as a sudden 0."
        keep = partial(self._set_option, "keep_dropouts")
        self.keep = check_box(CAPTIONS["keep_dropouts"], tip, keep)
        self._rows.addRow("", self.keep)

    def _choose(self, name: str, value: object) -> None:
        self._session.edit(**{name: value})

    def _set_option(self, name: str, value: object) -> None:
        changes: dict[str, Any] = {name: value}
        self._session.edit(options=replace(self._session.form.options, **changes))

    def _add_list(self, name: str, tip: str, choose: Callable[[str, object], None]) -> DropDown:
        box = DropDown(CAPTIONS.get(name, name.capitalize()), (), partial(choose, name))
        box.setToolTip(tip)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setMinimumContentsLength(10)
        self._add_row(name, box)
        return box

    def _add_row(self, name: str, control: QWidget) -> None:
        title = label(control.accessibleName(), tip=control.toolTip(), of=control)
        self._rows.addRow(title, control)

    def _list(self, name: str, entries: Sequence[str], guess: object) -> None:
        box = self.lists[name]
        if entries != self._listed.get(name):
            self._listed[name] = entries
            box.clear()
            for entry in entries:
                box.addItem(entry, entry)
        box.setEnabled(bool(entries))
        box.setCurrentIndex(box.findData(getattr(self._session.form, name) or guess))
