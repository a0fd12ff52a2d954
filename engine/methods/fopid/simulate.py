"""A fractional PID on a plant, simulated through Oustaloup's approximation."""

import numpy as np

from engine.loop.curves import step_figures
from engine.loop.frequency import crossover, peak_sensitivity
from engine.methods.fopid.controller import FILTER, PAIRS, Fopid, oustaloup
from engine.methods.fopid.results import FIGURES, FopidEvaluation, StepResponse
from engine.methods.network import TOLERANCE, LinearController, Network, NetworkResponse
from engine.model import Process, Shape


def linear_controller(fopid: Fopid, crossover: float | None) -> LinearController:
    """Realise the approximation as a chain of leads in the filter's loop, and an integrator.

    With no `crossover` mu must be 1, and the controller is exact.
    """
    most = FILTER**fopid.mu
    if crossover is None:
        rate = most / fopid.Td
        A, B, C = np.diag([-rate, 0]), np.array([rate, 1 / fopid.Ti]), np.array([-most, 1])
        return LinearController(A, B, fopid.Kp * C, fopid.Kp * (1 + most))
    power = oustaloup(fopid.mu, crossover)
    # Each section adds `shares` of its lagged input to that input.
    rates, shares = -power.poles.real, (power.zeros / power.poles).real - 1
    chain = rates[:, None] * (np.tril(np.tile(shares, (PAIRS, 1)), -1) - np.eye(PAIRS))
    # The chain's input is v = passed e - (1 - passed) shares . x, and the action most (e - v).
    passed = 1 / (1 + fopid.Td * power.gain / most)
    A = np.zeros((PAIRS + 1, PAIRS + 1))
    A[:-1, :-1] = chain - (1 - passed) * np.outer(rates, shares)
    B, C = np.append(passed * rates, 1 / fopid.Ti), np.append(most * (1 - passed) * shares, 1)
    return LinearController(A, B, fopid.Kp * C, fopid.Kp * (1 + most * (1 - passed)))


def both_steps(
    shape: Shape, fopid: Fopid, crossover: float | None, tolerance: float = TOLERANCE
) -> tuple[NetworkResponse, NetworkResponse]:
    """Simulate a unit step in the setpoint, and one in the load."""
    loop = Network([[shape]], [linear_controller(fopid, crossover)])
    return loop.run([1], tolerance=tolerance), loop.run(loads=[1], tolerance=tolerance)


def evaluate_fopid(plant: Process, fopid: Fopid, *, exact: bool = False) -> FopidEvaluation | None:
    """Return a tuning's figures, or None if it or its approximation gives an unstable loop.

    An ordinary PID is evaluated `exact`, with no approximation.

    >>> from engine import Plant
    >>> figures = evaluate_fopid(Plant(K=1, T=1, L=0.67), Fopid(1.36, 1.109, 0.189, 1.123)).figures
    >>> [round(figures[name], 2) for name in ("Jsp", "Jld", "Ms")]
    [1.03, 0.82, 1.65]
    """
    K, T, shape = plant.gain, plant.time_scale, plant.shape
    own = fopid.scaled(1 / K, 1 / T)
    Ms = peak_sensitivity(shape, own.at)
    if Ms == np.inf:
        return None
    frequency = crossover(shape, own.at)
    sp, ld = both_steps(shape, own, None if exact else frequency)
    if not (sp.settled and ld.settled):
        return None
    totals = sp.IAE * T, ld.IAE * T * abs(K), sp.TV / abs(K), ld.TV
    figures = dict(zip(FIGURES, [*np.concatenate(totals).tolist(), Ms], strict=True))
    settling = max(
        step_figures(sp.time, 1 - sp.y[0], sp.u[0], load=False).settling_time,
        step_figures(ld.time, ld.y[0], ld.u[0], load=True).settling_time,
    )
    curves = {
        "sp": StepResponse(sp.time * T, sp.y[0], sp.u[0] / K),
        "ld": StepResponse(ld.time * T, ld.y[0] * K, ld.u[0]),
    }
    return FopidEvaluation(fopid, figures, frequency / T, curves, settling * T)
