"""The integral of (e(t) e^(rate t))^2 after a setpoint step, with the exact delay.

By Parseval's theorem it is an integral of the error's transform along Re s = -rate, provided that
every pole of the closed loop lies to the left of that line.
"""

import math

import numpy as np

from engine.model.plant import Plant

_NEAR = np.geomspace(1e-6, 20, 1100)
_FAR_STEP = 0.3


class WeightedError:
    """The weighted error of any PI on a plant whose dead time and shorter lag add up to about 1."""

    def __init__(self, plant: Plant, rate: float) -> None:
        lags = [lag.real for lag in plant.factors().lags]
        last = 60 if plant.integrating else max(60, 10 / lags[0])  # until the gain has fallen
        self._w = np.concatenate([[0], _NEAR, np.arange(_NEAR[-1] + _FAR_STEP, last, _FAR_STEP)])
        s = self._s = 1j * self._w - rate
        factors = [s] * plant.integrating + [lag * s + 1 for lag in lags]
        self._below = np.prod(factors, axis=0)
        self._above = plant.K * np.exp(-plant.L * s)
        self._turn = sum(float(np.angle(factor[-1])) for factor in (s, *factors))

    def __call__(self, Kp: float, Ti: float) -> float:
        """Return the integral; inf if any mode decays too slowly, even a cancelled one."""
        characteristic = self._s * self._below + Kp * (self._s + 1 / Ti) * self._above
        if characteristic[0].real <= 0:
            return math.inf
        turn = np.angle(characteristic[1:] / characteristic[:-1]).sum()
        if abs(turn - self._turn) > math.pi / 2:
            return math.inf
        density, w = abs(self._below / characteristic) ** 2, self._w
        area = density[0] * w[1] + np.trapezoid((density * w)[1:], np.log(w[1:]))
        return float(area + 1 / w[-1]) / math.pi
