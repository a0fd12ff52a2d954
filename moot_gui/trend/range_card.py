"""Step 2: the trend, and the stretch of it to fit."""

import math
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget

from moot_gui import theme
from moot_gui.terms import shown
from moot_gui.trend.figure import TrendFigure
from moot_gui.trend.session import FormField, TrendSession
from moot_gui.widgets.buttons import button
from moot_gui.widgets.card import Card
from moot_gui.widgets.labels import label
from moot_gui.widgets.layouts import add

_INVITATION = (
    "Drop a trend here, open one, or paste rows from a spreadsheet.\n\n"
    "It needs the controller's output and the measurement over a test: steps of the output in "
    "manual, or of the setpoint in automatic."
)
_TIP = "Where the fit {}, counted from the first row. Or drag that edge of the shaded range."


class RangeCard(Card):
    def __init__(self, session: TrendSession) -> None:
        super().__init__(2, "Time range")
        self._session = session
        self.header.addStretch()
        self.fields: dict[str, FormField] = {}
        for name, caption, verb in (("start", "&From", "starts"), ("end", "&To", "ends")):
            field = self.fields[name] = FormField(session, name, _TIP.format(verb))
            field.setFixedWidth(field.fontMetrics().horizontalAdvance("0" * 11))
            add(self.header, label(caption, of=field), field)
        whole = partial(session.edit, start="", end="", zoomed=False)
        self.whole_button = button("&Whole trend", "Fit every row.", whole)
        tip = "Show only the range, with a little each side."
        self.zoom_button = button("&Zoom to range", tip, self._toggle_zoom)
        self.zoom_button.setCheckable(True)
        add(self.header, self.zoom_button, self.whole_button)

        self.figure = TrendFigure()
        self.figure.dragged.connect(self._on_drag)
        self.figure.released.connect(self.refresh)
        self.message = label(wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setFont(theme.scaled_font(self, 1.15))
        self.message.setContentsMargins(120, 0, 120, 0)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.message)
        self._pages.addWidget(self.figure)
        self.body.addWidget(self._pages, 1)

    def refresh(self) -> None:
        session = self._session
        form, reply, job = session.form, session.reply, session.task.job
        trend = reply.trend if reply else None
        self.fields["start"].refresh("0" if trend else "")
        self.fields["end"].refresh(f"{trend.time[-1]:.7g}" if trend else "")
        cropped = bool(form.start or form.end)
        self.whole_button.setEnabled(cropped)
        self.zoom_button.setEnabled(cropped or form.zoomed)
        self.zoom_button.setChecked(form.zoomed)
        self._pages.setCurrentWidget(self.figure if trend else self.message)
        if reply is None or trend is None:
            refusal = shown(session.task.error) if session.task.error else ""
            self.message.setText(refusal if form.source else _INVITATION)
            return
        if form.zoomed and self.figure.dragging:  # the axis must not slide under the pointer
            return
        lines, found = reply.data | reply.curves, session.with_pick(reply)
        if found:
            lines["residual"] = reply.residuals[found.model]
        self.figure.set_time_unit(trend.time_unit)
        self.figure.show_lines(lines, reply.span, found.model if found else None, not session.found)
        if job:
            end = reply.span[1] if job.end is None else job.end
            self.figure.show_range(job.start or 0.0, end, reply.span)

    def _toggle_zoom(self) -> None:
        self._session.edit(zoomed=not self._session.form.zoomed)

    def _on_drag(self, start: float, end: float) -> None:
        """Round to what a pixel can tell. An edge at the trend's own end leaves its field blank."""
        reply = self._session.reply
        if reply and reply.trend:
            places = 3 - math.floor(math.log10(reply.span[1] - reply.span[0]))
            self._session.edit(
                start=f"{round(start, places):.12g}" if start > 0 else "",
                end=f"{round(end, places):.12g}" if end < reply.trend.time[-1] else "",
            )
