"""Fractional PID: the Nash rules, optimisation, and the controller as poles and zeros."""

from typing import TYPE_CHECKING

from engine.model.lazy import offer_lazily

if TYPE_CHECKING:
    from engine.methods.fopid.controller import FOPID_EQUATION, PAIRS
    from engine.methods.fopid.results import (
        FIGURES,
        FRONT_COLUMNS,
        STEPS,
        TUNINGS,
        FopidDesign,
        FopidFront,
    )
    from engine.methods.fopid.rules import (
        MS_LIMITS,
        MS_RANGE,
        RANGE,
        RATIOS,
        RULE_MS_LEVELS,
        RuleMs,
        check_request,
        parse_level,
    )
else:
    offer_lazily(globals())
