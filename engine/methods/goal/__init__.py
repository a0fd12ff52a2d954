"""Goal attainment: the PI that best meets goals for its margins, speed and error."""

from typing import TYPE_CHECKING

from engine.model.lazy import offer_lazily

if TYPE_CHECKING:
    from engine.methods.goal.goals import GAMMA, GOAL_KINDS, Attainment
else:
    offer_lazily(globals())
