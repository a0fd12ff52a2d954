"""Why there is no tuning, laid over the plots, with the way out where there is one."""

from PySide6.QtWidgets import QFrame

from engine.model import COST_WORDS
from moot_gui.panels.priorities import format_limit
from moot_gui.session import Session
from moot_gui.state.job import Failure, Unmet
from moot_gui.widgets.buttons import button
from moot_gui.widgets.labels import label
from moot_gui.widgets.layouts import row


class Banner(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setObjectName("banner")
        self.message = label(wrap=True)
        tip = "Move the sliders to the nearest limits that can be met."
        self.button = button("&Relax the limits", tip, session.relax, style="primary")
        row((self.message, 1), self.button, on=self, margins=(14, 8, 10, 8))
        self.hide()

    def refresh(self) -> None:
        reply = self._session.state.reply
        if isinstance(reply, Unmet):
            changes = (f"{COST_WORDS[n]} at {format_limit(d)}" for n, d in reply.relax.items())
            nearest = f"The nearest that can be met: {' and '.join(changes)}."
            self.message.setText(f"No tuning meets these limits together. {nearest}")
        elif isinstance(reply, Failure):
            self.message.setText(reply.message)
        self.button.setVisible(isinstance(reply, Unmet))
        self.setVisible(isinstance(reply, Unmet | Failure))
