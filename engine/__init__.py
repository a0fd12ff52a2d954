"""MOOTuning's engine: optimal PID tunings that hold a robustness limit.

The names in `__all__` are the public interface. Each is imported on first use, so that the window
and the commands load only what they need.
"""

import importlib
from typing import TYPE_CHECKING

from engine.model.version import __version__

if TYPE_CHECKING:
    from engine.blocks.block import Block
    from engine.blocks.current import CurrentTuning
    from engine.blocks.library import list_blocks
    from engine.blocks.sheet import Sheet
    from engine.identify.identify import identify_arrays, identify_file
    from engine.identify.result import Identification
    from engine.loop.costs import evaluate_many
    from engine.loop.evaluate import evaluate
    from engine.methods.goal.goals import GoalLevels, Goals
    from engine.methods.multiloop.limits import MultiloopLimits
    from engine.model.costs import Costs
    from engine.model.errors import Infeasible, InputError
    from engine.model.noise import Noise
    from engine.model.notes import Note
    from engine.model.pid import Pid
    from engine.model.plant import Plant
    from engine.model.results import Evaluation, Front, Margins, Tuning
    from engine.model.transfer import TransferFunction
    from engine.reports.report import save_report
    from engine.tuning.fronts import pareto_front
    from engine.workflow.batch.results import Batch
    from engine.workflow.batch.run import tune_batch
    from engine.workflow.compare import Comparison, compare_rules
    from engine.workflow.database import build_database, database_info, verify_database
    from engine.workflow.fopid import TunedFopid, tune_fopid
    from engine.workflow.goal import TunedGoal, tune_goal
    from engine.workflow.loop import Loop
    from engine.workflow.loop_file import load_loop, save_loop
    from engine.workflow.multiloop import TunedMultiloop, tune_multiloop
    from engine.workflow.simulate import Simulation, bump_process, simulate_process
    from engine.workflow.tune import TunedLoop, tune, tune_block, tune_loop

_NAMES = {
    "blocks.block": "Block",
    "blocks.current": "CurrentTuning",
    "blocks.library": "list_blocks",
    "blocks.sheet": "Sheet",
    "identify.identify": "identify_arrays identify_file",
    "identify.result": "Identification",
    "loop.costs": "evaluate_many",
    "loop.evaluate": "evaluate",
    "methods.goal.goals": "Goals GoalLevels",
    "methods.multiloop.limits": "MultiloopLimits",
    "model.costs": "Costs",
    "model.errors": "Infeasible InputError",
    "model.noise": "Noise",
    "model.notes": "Note",
    "model.pid": "Pid",
    "model.plant": "Plant",
    "model.results": "Evaluation Front Margins Tuning",
    "model.transfer": "TransferFunction",
    "reports.report": "save_report",
    "tuning.fronts": "pareto_front",
    "workflow.batch.results": "Batch",
    "workflow.batch.run": "tune_batch",
    "workflow.compare": "Comparison compare_rules",
    "workflow.database": "build_database database_info verify_database",
    "workflow.fopid": "TunedFopid tune_fopid",
    "workflow.goal": "TunedGoal tune_goal",
    "workflow.loop": "Loop",
    "workflow.loop_file": "load_loop save_loop",
    "workflow.multiloop": "TunedMultiloop tune_multiloop",
    "workflow.simulate": "Simulation bump_process simulate_process",
    "workflow.tune": "TunedLoop tune tune_block tune_loop",
}
_HOMES = {name: module for module, names in _NAMES.items() for name in names.split()}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"engine.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
