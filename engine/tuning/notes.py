"""The notes on an optimal tuning: what an engineer should know before using it."""

from collections.abc import Iterator

from engine.model import COST_WORDS, Note, Tuning, info, warning
from engine.tuning.goals import caps_of

_NARROW = 0.02
"""A cost within this share of its best is as good as at its best."""

_FRAGILE_MS = 2.5
_FAR = 2 / 3
"""A cost with this degradation is far from its best; the middle of the front is not."""

_AT_LIMIT = 0.01
"""A degradation this near to its limit is taken to be held there."""


def tuning_notes(tuning: Tuning) -> Iterator[Note]:
    """Yield the notes on how a tuning meets its request, apart from those of its evaluation."""
    request, pid = tuning.request, tuning.pid
    yield from _narrow_ranges(tuning)
    yield from _main_cost_held(tuning)
    if tuning.costs.Ms > _FRAGILE_MS:
        fact = (
            f"Ms is {tuning.costs.Ms:.2f}, so a small error in the model can make this loop "
            "oscillate. Running plants usually keep Ms at 2 or less."
        )
        yield warning("fragile", fact, "ms")
    if pid.alpha * pid.Td > pid.Ti:
        fact = (
            "Td is far longer than Ti: the tuning uses the derivative filter as a lag. It holds "
            f"only on a controller whose filter time is {pid.alpha:g} Td; for any other, use a PI."
        )
        yield warning("filter-as-lag", fact, "controller")
    if request.max_kp and abs(pid.Kp) > 0.9999 * request.max_kp:
        fact = (
            f"Kp is at its cap of {request.max_kp:g}, in the units of 1/K whatever the block. "
            "The bests are those within that cap."
        )
        yield info("gain-at-cap", fact, "max_kp")
    if request.controller == "pid" and not pid.Td:
        fact = "A derivative would not help here, so the best PID is a PI."
        yield info("no-derivative", fact, "controller")
    if not tuning.polished:
        fact = "The tuning is blended from the database and not polished: it may miss a cap."
        yield info("not-polished", fact, "polish")


def _narrow_ranges(tuning: Tuning) -> Iterator[Note]:
    spread = {name: tuning.worst[name] / best - 1 for name, best in tuning.best.items()}
    narrow = [name for name in spread if spread[name] < _NARROW]
    if len(narrow) == len(spread):
        widest = max(spread.values())
        effect = "no effect" if widest < 1e-3 else f"little effect (at most {widest:.1%})"
        fact = f"One tuning is about the best for every cost here, so the sliders have {effect}."
        yield info("little-trade-off", fact, "limits")
    elif narrow:
        steps = " and ".join(COST_WORDS[name].lower() for name in narrow)
        fact = f"The sliders have little effect on the {steps} IAE: under {_NARROW:.0%}."
        yield info("little-trade-off", fact, "limits")


def _main_cost_held(tuning: Tuning) -> Iterator[Note]:
    """Warn if the cost that was asked to be at its best is kept far from it by other limits."""
    main, limits, degradation = tuning.main, tuning.request.limits, tuning.degradation
    excess = tuning.costs[main] / tuning.best[main] - 1
    caps = caps_of(limits, main)
    if tuning.request.pick or limits[main] > 0 or excess <= _NARROW or not caps:
        return
    if 0 in caps.values() or degradation[main] > _FAR:
        holding = [name for name in caps if degradation[name] > caps[name] - _AT_LIMIT] or [*caps]
        held_by = " and ".join(f"the limit on the {_iae_words(name)}" for name in holding)
        fact = f"The {_iae_words(main)} is {excess:.0%} above its best, held there by {held_by}."
        remedy = f"Raise {'those limits' if holding[1:] else 'that limit'} to make room."
        yield warning("main-cost-held", fact, "limits", remedy)


def _iae_words(cost: str) -> str:
    return f"{COST_WORDS[cost].lower()} IAE ({cost})"
