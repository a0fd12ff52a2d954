"""One PI for each of two to four interacting loops (Reynoso-Meza and others, 2012).

Only `system`, `search` and `simulate` import numba.
"""

from typing import TYPE_CHECKING

from engine.model.lazy import offer_lazily

if TYPE_CHECKING:
    from engine.methods.multiloop.limits import EVALUATIONS
    from engine.methods.multiloop.matrix import SIZES, Matrix, entry_name
    from engine.methods.multiloop.pairing import Pairing, check_pairing, pairing_of
    from engine.methods.multiloop.reading import (
        SYMBOLS,
        MatrixFile,
        read_entry,
        read_matrix,
        wood_berry,
    )
    from engine.methods.multiloop.results import (
        MultiloopDesign,
        MultiloopTuning,
        NoTuning,
        SetpointStep,
    )
else:
    offer_lazily(globals())
