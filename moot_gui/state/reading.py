"""From the typed text to a job for the tuner, or to a message for each bad field."""

from dataclasses import dataclass

from engine.blocks.target import Target
from engine.model.notes import Note
from engine.model.numbers import positive
from engine.model.process import Process
from engine.workflow.fields import Fields
from engine.workflow.fitted import FittedModel
from engine.workflow.form import LoopForm
from engine.workflow.read import read_form
from moot_gui.state.job import TuneJob
from moot_gui.terms import shown


@dataclass(frozen=True)
class Reading:
    """What the inputs mean, with each error in the window's words."""

    plant: Process | None
    origin: FittedModel | None
    """The trend's model, if the plant is still that model."""
    target: Target | None
    job: TuneJob | None
    errors: dict[str, str]
    """The errors by field. A bad time axis spoils nothing else: it then fits the response."""
    current_errors: dict[str, str]
    notes: tuple[Note, ...]


def read(inputs: LoopForm) -> Reading:
    found, axis = read_form(inputs), Fields()
    duration = axis.optional(inputs.duration, "duration", positive)
    job = TuneJob(found.loop, inputs.pinned, duration) if found.loop else None
    errors, current = (
        {name: shown(error) for name, error in each.items()}
        for each in (found.errors | axis.errors, found.current_errors)
    )
    notes = (*found.notes, *axis.notes)
    return Reading(found.plant, found.fit, found.target, job, errors, current, notes)
