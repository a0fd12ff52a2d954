"""The loop's state and its tuning. Views edit it through `Session` and redraw on `changed`."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QLineEdit

from engine.workflow import LoopForm, polynomial_texts, suggested_caps
from moot_gui.state.history import History
from moot_gui.state.job import Estimate, Failure, Unmet
from moot_gui.state.loop import LoopState
from moot_gui.tasks.simulator import Simulator
from moot_gui.tasks.task import Task, fault

_FRAME_SECONDS = 0.015
"""An answer that comes this soon is drawn together with the edit, with no grey frame between."""


class Session(QObject):
    changed = Signal()

    def __init__(self, inputs: LoopForm, parent: QObject) -> None:
        super().__init__(parent)
        self.state = LoopState(inputs)
        self.simulator = Simulator(self)
        self.task = Task(self, self.simulator.solve, self.simulator, patience=_FRAME_SECONDS)
        self.task.ask(self.state.reading.job)
        for task in (self.task, self.simulator, self.simulator.estimates):
            task.changed.connect(self._publish)

    def start(self) -> None:
        """Start to load the simulator. Until then nothing runs in the background."""
        self.simulator.start(self.state.reading.job)

    @property
    def settled(self) -> bool:
        """Whether nothing more will come for the present inputs."""
        reply = self.state.reply
        return self.state.reading.job is None or not isinstance(reply, Estimate | None)

    def set_inputs(self, inputs: LoopForm, gesture: str | None = None) -> None:
        """Make a step of the undo history; edits in a row with one `gesture` share a step."""
        self.state.history.record(inputs, gesture)
        self._ask()

    def edit(self, gesture: str | None = None, **changes: Any) -> None:
        """Change some of the fields of `LoopForm`."""
        self.set_inputs(replace(self.state.inputs, **changes), gesture)

    def set_limits(self, limits: Mapping[str, float], gesture: str | None = None) -> None:
        """Move sliders, which ends any pick."""
        self.edit(gesture, sliders={**self.state.inputs.sliders, **limits}, pick=None)

    def set_kind(self, kind: str) -> None:
        """Change the kind of plant. An empty transfer function starts as the present plant."""
        inputs, plant = self.state.inputs, self.state.reading.plant
        empty = kind == "transfer" and not (inputs.num + inputs.den).strip()
        self.edit(None, kind=kind, **(polynomial_texts(plant) if plant and empty else {}))

    def set_unit(self, unit: str) -> None:
        self.set_inputs(self.state.inputs.with_unit(unit))

    def cap_gain(self, controller: str) -> None:
        """Take the cap on the gain that is suggested for this controller."""
        if (answer := self.state.answer) and (cap := suggested_caps(answer.tuning).get(controller)):
            self.edit(controller=controller, max_kp=f"{cap:g}")

    def type_current(self, name: str, text: str) -> None:
        """Change a field of the current tuning."""
        inputs = self.state.inputs
        self.set_inputs(inputs.with_current(inputs.current_texts | {name: text}), f"current {name}")

    def edit_page(self, page: str, gesture: str | None = None, /, **texts: str) -> None:
        """Change some of the fields of a tab or a workspace."""
        inputs = self.state.inputs
        self.set_inputs(inputs.with_page(page, inputs.page(page) | texts), gesture)

    def bind(self, field: QLineEdit, name: str, page: str = "") -> None:
        """Send each keystroke to the input `name`, or its namesake on `page`, as one gesture."""
        edit = partial(self.edit_page, page) if page else self.edit
        field.textEdited.connect(lambda text: edit(f"{page} {name}", **{name: text}))
        field.editingFinished.connect(self.end_gesture)

    def clear_current(self) -> None:
        self.set_inputs(self.state.inputs.with_current({}))

    def restart(self, inputs: LoopForm) -> None:
        """Take up another loop, into which undo cannot bring this one."""
        self.state.history = History(inputs)
        self._ask()

    def end_gesture(self) -> None:
        self.state.history.end_gesture()

    def relax(self) -> None:
        if isinstance(reply := self.state.reply, Unmet):
            self.set_limits(reply.relax)

    def pin(self) -> None:
        if answer := self.state.answer:
            self.edit(pinned=answer.tuning.pid)

    def unpin(self) -> None:
        self.edit(pinned=None)

    def undo(self) -> None:
        self.state.history.undo()
        self._ask()

    def redo(self) -> None:
        self.state.history.redo()
        self._ask()

    def _ask(self) -> None:
        self.state.reread()
        job = self.state.reading.job
        self.task.ask(job)
        if self.simulator.busy:
            self.simulator.estimates.ask(job)
        self._publish()

    def _publish(self) -> None:
        """Put the latest reply in the state, and tell the views."""
        task = self.task
        if task.job and task.error:
            self.state.accept(Failure(task.job, fault(task)))
        elif reply := task.last or self.simulator.estimates.last:
            self.state.accept(reply)
        self.changed.emit()
