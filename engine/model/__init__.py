"""Frozen values that check themselves, and the one number parser. Nothing here imports numba."""

from typing import TYPE_CHECKING

from engine.model.lazy import offer_lazily

if TYPE_CHECKING:
    from engine.model.arrays import Complexes, Floats, Ints, Mask
    from engine.model.costs import COST_NAMES, COST_WORDS, Costs
    from engine.model.errors import Infeasible, InputError, expect
    from engine.model.files import as_path, holds, read_limited, write_whole
    from engine.model.forms import IdealPid, SeriesPid
    from engine.model.noise import Noise
    from engine.model.notes import (
        NOTE_LEVELS,
        Note,
        Terms,
        argument,
        danger,
        gravest_first,
        info,
        not_used,
        notes_dict,
        warning,
    )
    from engine.model.numbers import (
        LARGEST,
        PARAMETER_DIGITS,
        comma_note,
        finite,
        format_number,
        nonzero,
        not_negative,
        parse_number,
        parse_numbers,
        positive,
        whole_number,
        within,
    )
    from engine.model.pid import ALPHA, EQUATION, Pid, action_text, check_rows
    from engine.model.plant import Plant
    from engine.model.process import MAX_DELAY_RATIO, PlantLike, Process, check_plant
    from engine.model.progress import Checkpoint, Progress, silent, stage
    from engine.model.request import (
        FRAGILE_MS,
        MS_DEFAULT,
        MS_LEVELS,
        MS_MAX,
        MS_MIN,
        TWO_COSTS,
        Request,
        check_ms,
        choice,
    )
    from engine.model.results import (
        PID_COLUMNS,
        Evaluation,
        Front,
        Margins,
        Responses,
        StepFigures,
        Tuning,
    )
    from engine.model.shape import Shape
    from engine.model.structure import FREE
    from engine.model.transfer import TransferFunction, polynomial_text
    from engine.model.version import __version__
    from engine.model.wording import counted, listed, quoted, table
else:
    offer_lazily(globals())
