"""One document model, and its writers."""

from typing import TYPE_CHECKING

from engine.model.lazy import offer_lazily

if TYPE_CHECKING:
    from engine.export.document import (
        ACCENT,
        DANGER_FILL,
        GRID,
        INK,
        LABEL_SIZE,
        MUTED,
        RULE,
        SHADE,
        WARNING_FILL,
        WIDTH,
        Document,
        Drawing,
        Label,
        Paragraph,
        Part,
        Table,
    )
    from engine.export.writers import WRITERS
else:
    offer_lazily(globals())
