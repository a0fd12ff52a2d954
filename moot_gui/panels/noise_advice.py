"""Buttons that lower the output's jitter."""

from functools import partial

from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from engine.workflow.preview import suggested_caps
from moot_gui.session import Session

_TIPS = {
    "pi": "Change to a PI, with a cap on the gain that keeps the output calm.",
    "pid": "Keep the PID, with a cap on the gain that keeps the output calm.",
}


class NoiseAdvice(QWidget):
    """A button for each cap that the engine suggests. Hidden while the tuning is calm."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.buttons = {controller: QPushButton() for controller in _TIPS}
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        for controller, button in self.buttons.items():
            button.setToolTip(_TIPS[controller])
            button.clicked.connect(partial(session.cap_gain, controller))
            column.addWidget(button)
        column.addStretch()

    def refresh(self) -> None:
        state = self._session.state
        shown = state.answer or state.outdated
        caps = suggested_caps(shown.tuning) if shown else {}
        self.setVisible(bool(caps))
        for controller, button in self.buttons.items():
            button.setVisible(controller in caps)
            if controller in caps:
                button.setText(f"Use a {controller.upper()} with Kp ≤ {caps[controller]:g}")
