"""The frequency analysis: stability by counting encirclements, the peaks of |S|, the margins.

It walks along the Nyquist curve of z = 1 + Cy P, with the exact delay, in steps that follow the
curve's own speed. `Cy P` without its delay is called the envelope: where that is under 1, z can
neither circle the origin nor come nearer to it than 1 - |envelope|, and it comes that near once
in every turn of the delay's spiral. So the walk visits only the turns around each hump of the
envelope, however long the delay.
"""

import math

import numpy as np

from engine.jit.compile import helper, inlined, kernel
from engine.loop.kernels.layout import KD, KI, KP, TF, Dynamics
from engine.model.arrays import Floats

MS_UNSTABLE = 1e4
"""A loop with a higher Ms is within 0.01 % of instability, and is called unstable."""

PEAKS = 8
"""How many peaks of |S| are kept: the highest."""

FeedbackGains = tuple[float, float, float, float]
"""The gains kp, ki, kd and tf of the feedback path."""

_STRIDE = 0.55
"""The most by which a step changes the logarithm of z, of Cy P or of the frequency."""

_SHARP = 0.3
_MOST_STEPS = 20_000


@inlined
def feedback_gains(gains: Floats, row: int) -> FeedbackGains:
    return gains[row, KP], gains[row, KI], gains[row, KD], gains[row, TF]


@inlined
def abs2(z: complex) -> float:
    return z.real * z.real + z.imag * z.imag


@inlined
def _dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


@inlined
def _inverse(z: complex) -> complex:
    scale = 1.0 / abs2(z)
    return complex(z.real * scale, -z.imag * scale)


@inlined
def _polynomial(coefficients: Floats, w: float) -> tuple[complex, complex]:
    """Return a polynomial's value and derivative at s = jw."""
    value, slope = complex(coefficients[0], 0.0), 0j
    for i in range(1, len(coefficients)):
        slope = complex(value.real - slope.imag * w, value.imag + slope.real * w)
        value = complex(coefficients[i] - value.imag * w, value.real * w)
    return value, slope


@inlined
def _envelope(num: Floats, den: Floats, gains: FeedbackGains, w: float) -> tuple[complex, complex]:
    """Return Cy P without the delay, and its derivative with respect to the frequency."""
    kp, ki, kd, tf = gains
    lag, per_w = _inverse(complex(1.0, tf * w)), 1.0 / w
    c = complex(kp, -ki * per_w) + complex(0.0, kd * w) * lag
    dc = ki * per_w * per_w + kd * lag * lag
    n, dn = _polynomial(num, w)
    d, dd = _polynomial(den, w)
    per_d = _inverse(d)
    value = c * n * per_d
    slope = (dc * n + c * dn - value * dd) * per_d
    return value, complex(-slope.imag, slope.real)


@inlined
def nyquist(
    num: Floats, den: Floats, delay: float, gains: FeedbackGains, w: float
) -> tuple[complex, complex]:
    """Return z = 1 + Cy P and its derivative with respect to the frequency."""
    value, slope = _envelope(num, den, gains, w)
    turn = complex(math.cos(w * delay), -math.sin(w * delay))
    return 1.0 + value * turn, (slope + complex(0.0, -delay) * value) * turn


@inlined
def _step_scale(z: complex, dz: complex) -> float:
    """Return the change of frequency over which z or Cy P would change by its own size."""
    return math.sqrt(min(abs2(z), abs2(z - 1.0)) / abs2(dz))


@inlined
def _clearance(resonances: Floats, w: float) -> float:
    """Return the frequency, or its distance from a lightly damped pole or zero if that is less."""
    square = w * w
    for i in range(len(resonances)):
        square = min(square, (w - resonances[i, 0]) ** 2 + resonances[i, 1] ** 2)
    return math.sqrt(square) if len(resonances) else w


@helper
def _next_hump(plant: Dynamics, gains: FeedbackGains, w: float, last: float, floor: float) -> float:
    """Return the next frequency at which the envelope peaks above `floor` or reaches 1, or inf."""
    num, den = plant.num, plant.den
    kp, ki, kd, tf = gains
    most = abs(kp) + ki / w + (abs(kd) / tf if tf > 0 else 0.0)  # of |Cy|, from here on
    value, slope = _envelope(num, den, gains, w)
    while w < last:
        if w > plant.falling:
            top, bottom = _polynomial(num, w)[0], _polynomial(den, w)[0]
            if most * most * abs2(top) < floor * floor * abs2(bottom):
                break
        rising, low, height = _dot(value, slope) > 0, w, abs2(value)
        steepness = min(abs(_dot(value, slope)) * w / height, 0.8)
        w += (0.1 + _STRIDE * steepness) * _clearance(plant.resonances, w)
        value, slope = _envelope(num, den, gains, w)
        turned = rising and _dot(value, slope) <= 0
        if abs2(value) >= 1 or (turned and 4 * max(height, abs2(value)) > floor * floor):
            high = w
            while (high - low) * plant.delay > 0.5 and high - low > 1e-12 * high:
                middle = 0.5 * (low + high)
                inner, inner_slope = _envelope(num, den, gains, middle)
                if abs2(inner) < 1 and (_dot(inner, inner_slope) > 0 or not turned):
                    low = middle
                else:
                    high = middle
            return high
    return np.inf


@helper
def _nearest(
    plant: Dynamics, gains: FeedbackGains, low: float, falling: float, high: float, rising: float
) -> tuple[float, float]:
    """Return where z is nearest the origin, and how near, from the slopes of |z|^2/2 around it."""
    num, den = plant.num, plant.den
    before, slope_before = (low, falling) if -falling < rising else (high, rising)
    w, square = low + (high - low) * falling / (falling - rising), 0.0
    for _ in range(40):
        z, dz = nyquist(num, den, plant.delay, gains, w)
        square, slope = abs2(z), _dot(z, dz)
        if slope < 0:
            low = w
        else:
            high = w
        step = slope * (before - w) / (slope - slope_before)
        before, slope_before = w, slope
        if not low <= w + step <= high:
            step = 0.5 * (low + high) - w
        w += step
        if abs(slope * step) < 1e-9 * square:
            return w, math.sqrt(square + 0.5 * slope * step)
    return w, math.sqrt(square)


@helper
def walk_nyquist(
    plant: Dynamics, gains: FeedbackGains, reach: float, peaks: Floats, path: Floats
) -> float:
    """Return Ms, or inf if the loop is unstable.

    `peaks` gets rows (frequency, 1/|S|); unused rows have 1/|S| = 1. Humps of the envelope under
    `reach` times the one that Ms needs are passed over. `path` gets the two ends of each
    step, as many as fit.
    """
    kp, ki, kd, tf = gains
    num, den, delay = plant.num, plant.den, plant.delay
    for i in range(PEAKS):
        peaks[i, 1] = 1.0
    if not ki > 0:
        return np.inf
    derivative_time = math.sqrt(abs(kd) / ki)
    last = 10 * max(plant.fastest, 1 / tf if tf > 0 else 0.0, ki / abs(kp) if kp != 0 else 0.0)
    # Start where only the integrators shape the curve, far out. With two of them it may already
    # have crossed the negative real axis.
    far_out = 0.4 * ki if den[-1] else math.sqrt(0.3 * ki)
    w = min(0.5 / (plant.slowness + abs(kp) / ki + derivative_time + tf), far_out)
    z, dz = nyquist(num, den, delay, gains, w)
    nearest, turns, hump = 1.0, int(z.imag > 0 and z.real < 0), 0.0
    for count in range(_MOST_STEPS):
        low, z_low, falling = w, z, _dot(z, dz)
        stride = _STRIDE
        if abs2(z) < min(1.2 * nearest, 1.02) ** 2:
            # An optimal tuning hugs the Ms circle, with shallow peaks close together. So the steps
            # shorten where the curve runs round the origin rather than towards it or away.
            stride *= min(0.12 + 2.5 * abs(falling) / math.sqrt(abs2(z) * abs2(dz)), 1.0)
        step = stride * min(_step_scale(z, dz), _clearance(plant.resonances, w), 1.5 / delay)
        while True:
            w = low + max(step, 1e-9 * low)
            z, dz = nyquist(num, den, delay, gains, w)
            # The curve can stall at a cusp and then dash off, so a step must suit both its ends.
            # And if |z| slopes one way at both, it must have moved that way enough to hide no dip.
            rising, moved = _dot(z, dz), 1.5 * (abs2(z) - abs2(z_low)) / step
            hidden = falling * rising > 0 and moved / (falling + rising) < 1 and step > 0.01 * w
            if not (hidden or step > 2 * stride * _step_scale(z, dz)) or not step > 1e-9 * low:
                break
            step *= 0.5
        if count < len(path):
            path[count, 0], path[count, 1] = low, w
        if falling < 0 <= _dot(z, dz):
            at, distance = _nearest(plant, gains, low, falling, w, _dot(z, dz))
            nearest = min(nearest, distance)
            _keep_peak(peaks, at, distance)
        if not abs2(z) * MS_UNSTABLE**2 > 1:
            return np.inf
        finished = w > plant.falling and abs2(z - 1.0) < (1e-14 if w > last else 1e-60)
        if (z.imag > 0) != (z_low.imag > 0):
            crossing = z_low.real + (z.real - z_low.real) * z_low.imag / (z_low.imag - z.imag)
            if crossing < 0:
                turns += 1 if z.imag > 0 else -1
                if 2 * turns > len(den) + 4:  # more than all the phase lead could unwind
                    return np.inf
            elif crossing < 1 and w > hump and abs2(z - 1.0) < 1 and delay > 0:
                nearest = min(nearest, math.sqrt(abs2(z)))
                hump = _next_hump(plant, gains, w, last, reach * (1 - nearest))
                finished = hump == np.inf and _dot(z, dz) >= 0
                if w < hump - 4 * math.pi / delay < np.inf:
                    w = hump - 4 * math.pi / delay
                    z, dz = nyquist(num, den, delay, gains, w)
        if finished or (hump == np.inf and _dot(z, dz) >= 0):
            return 1 / nearest if turns == 0 and nearest * MS_UNSTABLE > 1 else np.inf
    return np.inf


@inlined
def _keep_peak(peaks: Floats, w: float, distance: float) -> None:
    farthest = 0
    for i in range(PEAKS):
        if peaks[i, 1] > peaks[farthest, 1]:
            farthest = i
    if distance < peaks[farthest, 1]:
        peaks[farthest, 0], peaks[farthest, 1] = w, distance


@helper
def ringing(plant: Dynamics, gains: FeedbackGains, peaks: Floats) -> tuple[float, float]:
    """Return the widest cell that suits the loop's lightly damped modes, and how long they last.

    A sharp peak of |S| is a pole at about |z/z'| from the axis. The error of a cell grows with the
    cube of its width and with the height of the peak; high harmonics of the delay carry less of
    the response and may be coarser.
    """
    widest, lasts = np.inf, 0.0
    for i in range(PEAKS):
        w, distance = peaks[i, 0], peaks[i, 1]
        if distance < _SHARP:
            harmonic = max(1.0, w * plant.delay / math.pi)
            widest = min(widest, 0.25 * (distance * harmonic) ** (1 / 3) / w)
            dz = nyquist(plant.num, plant.den, plant.delay, gains, w)[1]
            lasts = max(lasts, 14 * math.sqrt(abs2(dz)) / distance)
    return widest, lasts


@helper
def _crossing(
    plant: Dynamics, gains: FeedbackGains, low: float, high: float, of_gain: bool
) -> float:
    """Return where |Cy P| passes 1, or its imaginary part 0, between two frequencies; else 0."""
    side = False
    for i in range(48):
        w = low if i == 0 else high if i == 1 else 0.5 * (low + high)
        loop = nyquist(plant.num, plant.den, plant.delay, gains, w)[0] - 1.0
        above = abs2(loop) > 1 if of_gain else loop.imag > 0
        if i == 0:
            side = above
        elif above != side:
            high = w
        elif i == 1:
            return 0.0
        else:
            low = w
    return low


@kernel
def crossovers(plant: Dynamics, gains: Floats) -> Floats:
    """Return rows (frequency, real, imaginary) of Cy P, for the first row of `gains`, wherever it
    meets the unit circle (first plane) or the real axis (second). Unused rows are zero."""
    path, own = np.zeros((_MOST_STEPS, 2)), feedback_gains(gains, 0)
    walk_nyquist(plant, own, 0.0, np.empty((PEAKS, 2)), path)
    steps = 0
    while steps < len(path) and path[steps, 1] > 0:
        steps += 1
    found = np.zeros((2, steps + 1, 3))
    for i in range(steps):
        for plane in range(2):
            w = _crossing(plant, own, path[i, 0], path[i, 1], plane == 0)
            if w > 0:
                loop = nyquist(plant.num, plant.den, plant.delay, own, w)[0] - 1.0
                found[plane, i, 0], found[plane, i, 1], found[plane, i, 2] = w, loop.real, loop.imag
    return found
