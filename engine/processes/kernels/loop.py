"""The time-stepping loop: a sampled, limited controller around a process."""

from typing import NamedTuple

from engine.jit.compile import inlined, kernel
from engine.model.arrays import Floats
from engine.processes.kernels.equations import LINEAR, rates

_rates = inlined(rates)


class SampledPid(NamedTuple):
    """The coefficients of a limited PID for one scan. Signals are changes from rest."""

    kick: float = 0.0
    """The proportional answer to the setpoint."""
    kp: float = 0.0
    integral: float = 0.0
    """The gain ki times half a scan."""
    derivative: float = 0.0
    decay: float = 0.0
    """The share of the derivative term that outlasts a scan."""
    tracking: float = 0.0
    """The share of what the limits cut off that is taken from the integral."""
    low: float = 0.0
    high: float = 0.0
    most_change: float = 0.0
    setpoint: float = 0.0
    steps_per_scan: int = 1


class Wiring(NamedTuple):
    """How the controller's output reaches the process."""

    kind: int
    h: float
    whole_delay: int
    part_delay: float
    """The rest of the delay, as a share of a step. Below zero it extrapolates."""
    first_share: float
    """How much of the first output counts: a half where the samples stand for a curve."""
    push: float
    """The load step, which is added to the output."""
    output_start: float
    load: float


@kernel
def step_through(
    law: SampledPid,
    wiring: Wiring,
    matrix: Floats,
    work: Floats,
    noise: Floats,
    steps_per_noise: int,
    y: Floats,
    u: Floats,
) -> int:
    """Fill `y` and `u`, as changes from rest, and return the number of steps spent at a limit.

    `work` has four rows, the first being the state. `matrix` is a linear plant's step: it takes
    (state, input) to (next state, next measurement).
    """
    x, trial, rate, total = work[0], work[1], work[2], work[3]
    n, h = len(x), wiring.h
    rest = x[n - 1]
    now = seen_before = integral = derivative = output = older = 0.0
    limited = at_limit = to_scan = 0
    for k in range(len(y)):
        if to_scan == 0:
            to_scan = law.steps_per_scan
            seen = now + noise[k // steps_per_noise]
            if k > 0:
                integral += law.integral * (2 * law.setpoint - seen - seen_before)
                derivative = law.decay * derivative + law.derivative * (seen - seen_before)
            seen_before = seen
            wanted = law.kick + integral - law.kp * seen - derivative
            low = max(law.low, output - law.most_change)
            high = min(law.high, output + law.most_change)
            output = low if wanted < low else high if wanted > high else wanted
            at_limit = 1 if output != wanted else 0
            integral += law.tracking * (output - wanted)
        to_scan -= 1
        y[k], u[k] = now, output
        if k == len(y) - 1:
            break
        limited += at_limit

        sent = k - wiring.whole_delay
        newer = 0.0 if sent < 0 else u[sent] + wiring.push
        if sent == 0:
            newer *= wiring.first_share
        drive = newer + wiring.part_delay * (older - newer)
        older = newer

        if wiring.kind == LINEAR:
            for i in range(n):
                trial[i] = x[i]
            for i in range(n + 1):
                now = matrix[i, n] * drive
                for j in range(n):
                    now += matrix[i, j] * trial[j]
                if i < n:
                    x[i] = now
        else:  # the classical Runge-Kutta step
            for i in range(n):
                trial[i], total[i] = x[i], 0.0
            for stage in range(4):
                _rates(wiring.kind, trial, wiring.output_start + drive, wiring.load, rate)
                for i in range(n):
                    total[i] += rate[i] * (2.0 if 0 < stage < 3 else 1.0)
                    trial[i] = x[i] + rate[i] * (h if stage == 2 else h / 2)
            for i in range(n):
                x[i] += total[i] * (h / 6)
            now = x[n - 1] - rest
    return limited
