"""MOOTuning's engine: optimal PID tunings that hold a robustness limit.

The names in `__all__` are the public interface. Those that need numba are imported on first use,
so that the window and `moot --help` start at once.
"""

import importlib
from typing import TYPE_CHECKING

from engine.model.errors import Infeasible, InputError
from engine.model.noise import Noise
from engine.model.pid import Pid
from engine.model.plant import Plant
from engine.model.transfer import TransferFunction
from engine.model.version import __version__ as __version__

if TYPE_CHECKING:
    from engine.blocks.optimise import tune_block
    from engine.identify.identify import identify_file
    from engine.loop.costs import evaluate_many
    from engine.loop.evaluate import evaluate
    from engine.tuning.answer import tune
    from engine.tuning.fronts import pareto_front

__all__ = [
    "Infeasible",
    "InputError",
    "Noise",
    "Pid",
    "Plant",
    "TransferFunction",
    "evaluate",
    "evaluate_many",
    "identify_file",
    "pareto_front",
    "tune",
    "tune_block",
]

_LATE = {
    "evaluate": "engine.loop.evaluate",
    "evaluate_many": "engine.loop.costs",
    "identify_file": "engine.identify.identify",
    "pareto_front": "engine.tuning.fronts",
    "tune": "engine.tuning.answer",
    "tune_block": "engine.blocks.optimise",
}


def __getattr__(name: str) -> object:
    if name not in _LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(_LATE[name]), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
