"""MOOTuning's engine: optimal PID tunings that hold a robustness limit.

The names below are the public interface, and make up `__all__`. Each is imported on first use, so
that the window and the commands load only what they need.
"""

from typing import TYPE_CHECKING

from engine.model.lazy import offer_lazily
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
else:
    offer_lazily(globals())
