"""The gain, phase and delay margins of a stable loop, with the exact delay."""

import numpy as np

from engine.loop.dynamics import dynamics_of, gains_for
from engine.loop.kernels.frequency import crossovers
from engine.model import Margins, Pid, Process


def margins_of(plant: Process, pid: Pid) -> Margins:
    """Return the smallest margin of each kind, over every crossover."""
    of_gain, of_phase = crossovers(dynamics_of(plant.shape), gains_for(plant, pid))
    frequency, real, imaginary = of_gain[of_gain[:, 0] > 0].T
    lead = np.arctan2(-imaginary, -real)  # over the critical point, from -pi to pi
    nearest = int(np.argmin(abs(lead)))
    factors = -1 / of_phase[of_phase[:, 1] < 0, 1]
    up, down = factors[factors > 1], factors[factors < 1]
    return Margins(
        gain=float(up.min()) if len(up) else None,
        phase=float(np.degrees(abs(lead[nearest]))),
        delay=float((lead % (2 * np.pi) / frequency).min() * plant.time_scale),
        gain_down=float(down.max()) if len(down) else None,
        crossover=float(frequency[nearest] / plant.time_scale),
    )


def ultimate_point(plant: Process) -> tuple[float, float] | None:
    """Return the ultimate gain and period, or None if no proportional gain gives oscillation."""
    # The walk ends where the loop's gain is under 1e-7. So if a probe finds nothing, the next is
    # stable too. Its integral is too slow to add any phase lag.
    for gain in (1e-4, 1e2):
        probe = Pid(gain / plant.gain_scale, 1e12 * plant.time_scale)
        frequency, real, _ = crossovers(dynamics_of(plant.shape), gains_for(plant, probe))[1].T
        nearest = int(np.argmin(real))
        if real[nearest] < 0:
            period = 2 * np.pi / frequency[nearest] * plant.time_scale
            return float(-probe.Kp / real[nearest]), float(period)
    return None
