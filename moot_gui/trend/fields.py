"""Controls that are bound to the dialog's form."""

from moot_gui.terms import CAPTIONS
from moot_gui.trend.session import TrendSession
from moot_gui.widgets.number_field import NumberField


class FormField(NumberField):
    def __init__(self, session: TrendSession, name: str, tip: str) -> None:
        super().__init__(CAPTIONS[name], tip)
        self._session, self._name = session, name
        self.textEdited.connect(lambda text: session.edit(**{name: text}))

    def refresh(self, placeholder: str) -> None:
        self.setPlaceholderText(placeholder)
        self.setEnabled(self._session.form.source is not None)
        self.show_state(getattr(self._session.form, self._name), self._session.fault(self._name))
