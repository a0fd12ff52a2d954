"""The peaks and the stability of PI loops round a stable transfer matrix, with exact delays.

With D = diag(Ti s/(Ti s + 1)) and A = D + G diag(Kp), det(I + GC) = det A/det D. det A has no pole
in the right half plane and tends to 1, so the system is stable if its phase ends where it began.
Each step in frequency is bounded so that det A can neither vanish nor turn half a circle unseen.
"""

import cmath
import math

import numpy as np

from engine.jit.compile import helper, kernel, variable
from engine.loop.kernels.frequency import abs2
from engine.model.arrays import Complexes, Floats

GAIN, LAG, SECOND_LAG, DELAY = range(4)
"""The layers of `plant`, each N x N."""
_SIZE, _SLOPE, _INVERSE, _GROWTH, _VECTORS = range(5)

_STRIDE = 0.3
"""How far one step may move an eigenvalue of A(w)^-1 A(w + h) from 1. Four turn under 90°."""
_BEND = 0.02
"""Eight times the share of a peak that may hide between two steps."""
_NEAR, _SECTIONS, _MOST_STEPS = 0.97, 10, 50_000
_GOLDEN = (3 - math.sqrt(5)) / 2


@kernel
def fill_peaks(plant: Floats, Kp: Floats, Ti: Floats, peaks: Floats) -> None:
    """Fill, for each row of Kp and Ti, the Ms of each loop alone, their Mp, and the peak of |W/(1 +
    W)|. What is unstable, or too near it to tell, gets inf."""
    count = plant.shape[1]
    A, work = np.empty((count, 2 * count), np.complex128), np.empty((5, count, count))
    for row in range(len(Kp)):
        for loop in range(count):
            Ms, Mp = _sweep(plant, Kp[row], Ti[row], loop, variable(1), A, work)
            peaks[row, loop], peaks[row, count + loop] = Ms, Mp
        peaks[row, 2 * count] = _sweep(plant, Kp[row], Ti[row], variable(0), count, A, work)[1]


@helper
def _sweep(
    plant: Floats, Kp: Floats, Ti: Floats, first: int, n: int, A: Complexes, work: Floats
) -> tuple[float, float]:
    """Return the peaks of |S| and |1 - S|, S = 1/det(I + GC), with n loops closed from the `first`
    on. That of |S| is found only for one loop."""
    for i in range(n):
        work[_VECTORS, 0, i] = work[_VECTORS, 1, i] = 1.0
    w = last = before = phase = 0.0
    last_det = last_S = earlier_S = 0j
    Ms = Mp = 1.0
    for step in range(_MOST_STEPS):
        det, S = _at(w, plant, Kp, Ti, first, n, A, 2 * n)
        if not abs(det) > 0 or (step == 0 and det.real < 0):
            break
        if step:
            phase += cmath.phase(det / last_det)
        for centre in range(0 if n == 1 else 1, 2):
            height, best = abs(centre - last_S), Mp if centre else Ms
            if height >= max(abs(centre - S), abs(centre - earlier_S), _NEAR * best) and step > 1:
                height = _refine_peak(before, last, w, height, centre, plant, Kp, Ti, first, n, A)
                _at(w, plant, Kp, Ti, first, n, A, 2 * n)
            best = max(best, height, abs(centre - S))
            Ms, Mp = (Ms, best) if centre else (best, Mp)
        h, reach = _bounds(w, plant, Kp, Ti, first, n, A, work)
        rising = abs(1 - S) >= Mp or (n == 1 and abs(S) >= Ms and Ms > 1.0001)
        if reach < 0.5 and not rising and (n > 1 or 1 / (1 - reach) < 1.0001 * Ms):
            # From here on det(I + GC) stays within `reach` of 1, and det D tends to 1.
            for i in range(first, first + n):
                phase -= math.atan2(1, w * Ti[i])
            if abs(phase + cmath.phase(S)) < math.pi:
                return Ms, Mp
            break
        before, last, w = last, w, w + h
        last_det, earlier_S, last_S = det, last_S, S
    return math.inf, math.inf


@helper
def _at(
    w: float, plant: Floats, Kp: Floats, Ti: Floats, first: int, n: int, A: Complexes, width: int
) -> tuple[complex, complex]:
    """Return det A and S. With a `width` of 2n, A's inverse is left in the columns from n on."""
    det = det_D = 1 + 0j
    for i in range(n):
        for j in range(n):
            r, c = first + i, first + j
            lags = complex(1, w * plant[LAG, r, c]) * complex(1, w * plant[SECOND_LAG, r, c])
            angle = w * plant[DELAY, r, c]
            size = Kp[c] * plant[GAIN, r, c] / (lags.real**2 + lags.imag**2)
            A[i, j] = size * complex(math.cos(angle), -math.sin(angle)) * lags.conjugate()
            A[i, n + j] = 1.0 if i == j else 0.0
        x = w * Ti[first + i]
        D = complex(x * x, x) * (1 / (1 + x * x))
        A[i, i] += D
        det_D *= D
    for j in range(n):
        pivot = j
        for i in range(j + 1, n):
            if abs2(A[i, j]) > abs2(A[pivot, j]):
                pivot = i
        det *= A[pivot, j] if pivot == j else -A[pivot, j]
        factor = A[pivot, j].conjugate() * (1 / abs2(A[pivot, j]))
        for k in range(j, width):
            A[pivot, k], A[j, k] = A[j, k], A[pivot, k] * factor
        for i in range(n):
            if i != j:
                factor = A[i, j]
                for k in range(j, width):
                    A[i, k] -= factor * A[j, k]
    return det, det_D * det.conjugate() * (1 / abs2(det))


@helper
def _bounds(
    w: float, plant: Floats, Kp: Floats, Ti: Floats, first: int, n: int, A: Complexes, work: Floats
) -> tuple[float, float]:
    """Return the next step and a bound on |W| from w on. Sizes and slopes only fall with w."""
    bend = 0.0
    for i in range(n):
        for j in range(n):
            r, c = first + i, first + j
            lag, second = plant[LAG, r, c], plant[SECOND_LAG, r, c]
            one, two = 1 / math.sqrt(1 + (w * lag) ** 2), 1 / math.sqrt(1 + (w * second) ** 2)
            size = abs(Kp[c] * plant[GAIN, r, c]) * one * two
            rate = plant[DELAY, r, c] + lag * one + second * two
            slope, curve = size * rate, size * (rate**2 + (lag * one) ** 2 + (second * two) ** 2)
            inverse_D = math.sqrt(1 + 1 / (w * Ti[c]) ** 2)
            if i == j:
                fall = 1 / math.sqrt(1 + (w * Ti[c]) ** 2)
                slope += Ti[c] * fall**2
                curve += 2 * Ti[c] ** 2 * fall**3
            work[_SIZE, i, j], work[_SLOPE, i, j] = size * inverse_D, slope
            work[_INVERSE, j, i] = math.sqrt(abs2(A[j, n + i]))
            bend += work[_INVERSE, j, i] * curve
    for i in range(n):
        for j in range(n):
            work[_GROWTH, i, j] = 0.0
            for k in range(n):
                work[_GROWTH, i, j] += work[_INVERSE, i, k] * work[_SLOPE, k, j]
    h = min(_STRIDE / _radius(work, variable(_GROWTH), variable(0), n), math.sqrt(_BEND / bend))
    if w == 0:
        return h, math.inf
    return h, (1 + _radius(work, variable(_SIZE), variable(1), n)) ** n - 1


@helper
def _radius(work: Floats, layer: int, slot: int, n: int) -> float:
    """Bound the spectral radius of a matrix with no negative entry (Collatz and Wielandt). The
    vector that it uses moves towards the one that makes the bound tight."""
    bound = largest = 0.0
    for i in range(n):
        total = 0.0
        for j in range(n):
            total += work[layer, i, j] * work[_VECTORS, slot, j]
        bound, largest = max(bound, total / work[_VECTORS, slot, i]), max(largest, total)
        work[_INVERSE, 0, i] = total
    for i in range(n):
        work[_VECTORS, slot, i] = max(work[_INVERSE, 0, i] / largest, 1e-150)
    return bound


@helper
def _refine_peak(
    low: float,
    top: float,
    high: float,
    height: float,
    centre: int,
    plant: Floats,
    Kp: Floats,
    Ti: Floats,
    first: int,
    n: int,
    A: Complexes,
) -> float:
    """Return the peak of |centre - S| between `low` and `high`, by golden sections."""
    for _ in range(_SECTIONS):
        w = top + _GOLDEN * (high - top if high - top > top - low else low - top)
        value = abs(centre - _at(w, plant, Kp, Ti, first, n, A, n)[1])
        if value > height:
            low, high = (top, high) if w > top else (low, top)
            top, height = w, value
        else:
            low, high = (low, w) if w > top else (w, high)
    return height
