"""Tuning one row."""

from dataclasses import dataclass, field
from typing import NamedTuple

from engine.blocks.sheet import Sheet
from engine.blocks.target import Target
from engine.model.errors import Infeasible, InputError
from engine.model.pid import action_text
from engine.model.request import Request
from engine.model.results import Tuning

STATUSES = OK, INFEASIBLE, ERROR = ("ok", "infeasible", "error")


class Job(NamedTuple):
    request: Request
    target: Target | None
    time_unit: str


@dataclass(frozen=True)
class Outcome:
    """A tuning, or the reason why there is none."""

    tuning: Tuning | None = None
    sheet: Sheet | None = None
    time_unit: str = ""
    error: str = ""
    relax: dict[str, float] = field(default_factory=dict)

    @property
    def status(self) -> str:
        return OK if self.tuning else INFEASIBLE if self.relax else ERROR

    @property
    def direction(self) -> str:
        if self.sheet:
            return self.sheet.direction
        return action_text(self.tuning.pid) if self.tuning else ""

    @property
    def notes(self) -> tuple[str, ...]:
        return (self.tuning.notes if self.tuning else ()) + (
            self.sheet.remarks if self.sheet else ()
        )


def tuned(job: Job) -> Outcome:
    """Whatever goes wrong with this loop is its outcome, so that it stops no other."""
    from engine.blocks.optimise import fill_sheet
    from engine.tuning.answer import answer

    try:
        sheet = fill_sheet(job.request, job.target) if job.target else None
        return Outcome(sheet.tuning if sheet else answer(job.request), sheet, job.time_unit)
    except Infeasible as error:
        return Outcome(error=str(error), relax=error.relax)
    except InputError as error:
        return Outcome(error=str(error))
    except Exception as error:
        return Outcome(error=f"A fault in MOOTuning: {type(error).__name__}: {error}")
