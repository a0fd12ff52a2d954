"""Controller blocks as vendors build them: their fields, and tunings made to fit them.

Only `optimise` imports numba.
"""

from typing import TYPE_CHECKING

from engine.model.lazy import offer_lazily

if TYPE_CHECKING:
    from engine.blocks.block import Field
    from engine.blocks.draft import PARTS, BlockDraft
    from engine.blocks.library import (
        custom_blocks,
        delete_block,
        find_block,
        save_block,
        shipped_blocks,
    )
    from engine.blocks.sheet import (
        MEANINGS,
        SheetRow,
        blank_values,
        equation_of,
        main_fields,
        standard_rows,
        unit_of,
    )
    from engine.blocks.target import TIME_UNITS, Target
else:
    offer_lazily(globals())
