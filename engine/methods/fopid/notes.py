"""What an engineer should know before using a fractional tuning."""

from collections.abc import Iterator, Mapping

from engine.methods.fopid.controller import FILTER
from engine.methods.fopid.results import FopidEvaluation
from engine.methods.fopid.rules import MS_RANGE, RuleMs, RuleTuning
from engine.model.notes import Note, info, warning
from engine.model.process import Process
from engine.model.request import FRAGILE_MS

_RULE_SLACK = 1.02
"""The rules are fitted curves, which meet their Ms to within this on a first-order plant."""
_APPROXIMATION_SLACK = 1.01
_HIGH_ORDER = 1.3


def design_notes(
    plant: Process,
    ms: RuleMs,
    tunings: Mapping[str, FopidEvaluation],
    ruling: RuleTuning | None,
    controller_ms: float,
    *,
    optimized: bool,
    scan: float,
) -> Iterator[Note]:
    """Yield the notes on `tunings["fopid"]`, whose rational approximation has `controller_ms`."""
    fopid, figures = tunings["fopid"].fopid, tunings["fopid"].figures
    Ms, limit = figures["Ms"], ms or MS_RANGE[1]
    if "pid" not in tunings:
        fact = "No ordinary PID could be judged at this Ms, so the index has none to compare with."
        yield info("no-ordinary-pid", fact, "ms")
    if ruling and not optimized:
        if len(plant.shape.lags) > 1:
            fact = (
                f"The rule was given the first-order reduction {ruling.model.formula()}. The "
                "figures are for the plant itself, on which optimising may do much better."
            )
            yield info("rule-on-reduction", fact, "optimize")
        if Ms > limit * _RULE_SLACK:
            fact = f"The rule misses its limit on this plant: Ms is {Ms:.2f}, not {limit:g}."
            yield warning("rule-misses-ms", fact, "ms", "Use $optimize to hold the limit.")
    if Ms > FRAGILE_MS * _RULE_SLACK:
        fact = f"With Ms {Ms:.2f} the loop is fragile: a small error in the model can upset it."
        yield warning("fragile", fact, "ms")
    if controller_ms > Ms * _APPROXIMATION_SLACK:
        fact = f"Built from its poles and zeros, the controller has Ms {controller_ms:.2f}."
        yield warning("approximation-raises-ms", fact)
    ruled = tunings["rule"].figures if "rule" in tunings else figures
    if ruled["Ms"] > Ms and ruled["Jsp"] < figures["Jsp"] and ruled["Jld"] < figures["Jld"]:
        fact = f"The rule has lower IAEs, but it is less robust: its Ms is {ruled['Ms']:.3f}"
        yield info("rule-less-robust", f"{fact}, against {Ms:.3f}.")
    derivative_time = fopid.Td ** (1 / fopid.mu)
    if scan > derivative_time / 2:
        fact = (
            f"The scan is long beside the derivative's time, {derivative_time:.3g}, so a real "
            "controller's derivative will not act as these figures assume."
        )
        yield warning("scan-too-slow", fact, "scan", "Scan faster.")
    if derivative_time > 2 * (plant.L + sum(map(abs, plant.factors().lags))):
        fact = (
            "Td is very long and Ti very short: this optimum uses the derivative's filter as a "
            "lag, so it holds only with exactly that filter."
        )
        yield warning("filter-as-lag", fact)
    if fopid.mu > _HIGH_ORDER:
        fact = (
            f"With mu = {fopid.mu:.2f}, noise and setpoint steps reach the output "
            f"{1 + FILTER**fopid.mu:.0f} times as large as through Kp alone, against "
            f"{1 + FILTER:g} for an ordinary PID."
        )
        yield warning("high-derivative-order", fact)
