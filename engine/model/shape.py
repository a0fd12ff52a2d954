"""A process without its gain, as time constants."""

from dataclasses import dataclass

import numpy as np

from engine.model.arrays import Complexes, Floats


@dataclass(frozen=True)
class Shape:
    """e^(-delay s) times the product of (lead s + 1) over that of (lag s + 1), and over s if it
    integrates. Complex time constants come in pairs; an inverse response is a negative lead."""

    lags: tuple[complex, ...]
    """The time constants of the poles, the longest first."""
    leads: tuple[complex, ...]
    integrating: bool
    delay: float

    def scaled(self, unit: float) -> "Shape":
        """Return the shape with times in `unit`, rounded so that units cannot change a result."""

        def short(time: complex) -> complex:
            return complex(float(f"{time.real / unit:.12g}"), float(f"{time.imag / unit:.12g}"))

        lags, leads = tuple(map(short, self.lags)), tuple(map(short, self.leads))
        return Shape(lags, leads, self.integrating, short(self.delay).real)

    def polynomials(self) -> tuple[Floats, Floats]:
        """Return the numerator and the denominator, highest power first."""
        num, den = (
            np.atleast_1d(np.poly(np.negative(t)))[::-1].real for t in (self.leads, self.lags)
        )
        return num.copy(), np.append(den, [0.0] * self.integrating)

    def frequency_response(self, w: Floats, *, delayed: bool = True) -> Complexes:
        """Return the response at s = jw, with the exact delay or without any."""
        s = 1j * w
        response = np.exp(-self.delay * s) if delayed else np.ones_like(s)
        for lead in self.leads:
            response *= s * lead + 1
        for lag in self.lags:
            response /= s * lag + 1
        return np.asarray(response / s if self.integrating else response)

    @property
    def span(self) -> float:
        """The delay plus the lags: how late the response is, on average, before any lead."""
        return self.delay + sum(lag.real for lag in self.lags)

    @property
    def two_lags(self) -> tuple[float, float] | None:
        """The ratios a and L/T if this is one or two plain lags and a delay, else None."""
        if self.integrating or self.leads or len(self.lags) > 2 or self.lags[0].imag:
            return None
        T = self.lags[0].real
        return sum(lag.real for lag in self.lags[1:]) / T, self.delay / T

    def residual_delay(self, cancelled: int) -> float:
        """Return the effective delay, which bounds the gain: the delay, the inverse responses, and
        the lags that remain when the leads and a controller have cancelled the longest."""
        inverse = [abs(lead) for lead in self.leads if lead.real <= 0]
        first = max(cancelled + len(self.leads) - len(inverse) - self.integrating, 0)
        return self.delay + sum(inverse) + sum(map(abs, self.lags[first:]))

    def half_rule(self, kept: int) -> "Shape":
        """Reduce to `kept` lags and a delay by Skogestad's half rule.

        An integrator counts as the longest lag. Half of the longest lag that is dropped goes to
        the last one kept. The other half, the shorter lags and the inverse responses go to the
        delay, and a lead is taken off it.
        """
        lags = [np.inf] * self.integrating + [abs(lag) for lag in self.lags] + [0.0] * (kept + 1)
        lags[kept - 1] += lags[kept] / 2
        delay = self.delay + lags[kept] / 2 + sum(lags[kept + 1 :])
        delay -= sum(lead.real for lead in self.leads)
        longest = sorted((lag for lag in lags[:kept] if 0 < lag < np.inf), reverse=True)
        return Shape(tuple(map(complex, longest)), (), self.integrating, max(delay, 0.0))
