"""SciPy's SLSQP, for subproblems that the compiled solver cannot evaluate."""

from collections.abc import Callable
from typing import Any, cast

from engine.model.arrays import Floats


def slsqp(
    values: Callable[[Floats], Floats], start: Floats, low: Floats, high: Floats, **options: float
) -> Floats:
    """Minimise the first of `values` within the bounds, keeping the others from going negative."""
    from scipy.optimize import Bounds, minimize

    def objective(x: Floats) -> float:
        return float(values(x)[0])

    room: Any = {"type": "ineq", "fun": lambda x: values(x)[1:]}
    bounds, settings = Bounds(low, high), cast(Any, options)
    found = minimize(
        objective, start, method="SLSQP", bounds=bounds, constraints=room, options=settings
    )
    return found.x
