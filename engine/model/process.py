"""The base class of every plant model."""

import copy
import functools
from abc import ABC, abstractmethod
from typing import Any, Self

import numpy as np

from engine.model.arrays import Complexes, Floats
from engine.model.errors import InputError
from engine.model.notes import Note, gravest_first, warning
from engine.model.python_control import ControlSystem, control_transfer
from engine.model.shape import Shape

MIN_DELAY_RATIO = 0.001
MAX_DELAY_RATIO = 100.0
_STAND_IN_DELAY_RATIO = 0.01
_ROUNDING = 1e-12


class Process(ABC):
    """A frozen model of a process with the dead time L: a `Plant` or a `TransferFunction`."""

    L: float
    notes: tuple[Note, ...] = ()
    """Notes on what was changed from the values given."""

    @property
    @abstractmethod
    def gain(self) -> float:
        """The steady-state gain; for an integrating process, the steady rate."""

    @abstractmethod
    def factors(self) -> Shape:
        """Return the time constants and the delay, in the user's unit."""

    @abstractmethod
    def formula(self) -> str:
        """Return the transfer function as one line of text."""

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """Return the arguments that make this process."""

    @abstractmethod
    def varied(self, gain: float, lags: float, L: float) -> Self:
        """Return a copy with its gain and time constants times these factors, and dead time `L`."""

    @functools.cached_property
    def time_scale(self) -> float:
        """The unit of time of the normalised loop: the longest lag, or an integrator's span."""
        factors = self.factors()
        return factors.span if factors.integrating else abs(factors.lags[0])

    @functools.cached_property
    def gain_scale(self) -> float:
        """The unit of gain of the normalised loop, with the process's sign."""
        return self.gain * (self.time_scale if self.factors().integrating else 1)

    @functools.cached_property
    def shape(self) -> Shape:
        """The process normalised by `gain_scale` and `time_scale`."""
        return self.factors().scaled(self.time_scale)

    @property
    def pid_units(self) -> Floats:
        """The factors that turn a normalised row (Kp, Ti, Td, beta) into the user's units."""
        return np.array([1 / self.gain_scale, self.time_scale, self.time_scale, 1.0])

    @property
    def cost_units(self) -> Floats:
        """The factors that turn a normalised row (Jdi, Jdo, Jr, Ms) into the user's units."""
        T = self.time_scale
        return np.array([abs(self.gain_scale) * T, T, T, 1.0])

    def frequency_response(self, w: Floats) -> Complexes:
        """Return the response at s = jw, with the exact delay."""
        return self.gain_scale * self.shape.frequency_response(w * self.time_scale)

    def to_control(self, pade: int = 5) -> Any:
        """Return the process as a `control.TransferFunction`.

        The dead time becomes a Padé approximation of order `pade`; 0 leaves it out. It raises
        `ImportError` if python-control is not installed.
        """
        if pade not in range(21):
            raise InputError("pade", f"pade must be a whole number from 0 to 20; got {pade!r}.")
        num, den = self.factors().polynomials()
        return control_transfer(self.gain * num, den, self.L, int(pade))

    def scanned(self, scan: float) -> Self:
        """Return the process as a controller with this scan time sees it: half a scan later."""
        if not scan:
            return self
        delayed = self._with_delay(self.L + scan / 2)
        delayed._check_delay("scan", "L plus half the scan time")
        return delayed

    def for_tuning(self, controller: str = "pid", scan: float = 0.0) -> Self:
        """Return the process, with a longer dead time if nothing in it would bound the gain."""
        factors = self.factors()
        T = abs(factors.lags[0]) if factors.lags else 0.0
        if self._bounding_delay(controller) + scan / 2 >= MIN_DELAY_RATIO * T * (1 - _ROUNDING):
            return self
        process = self._with_delay(T * _STAND_IN_DELAY_RATIO)
        fact = (
            f"The dead time L = {self.L:g} is under a thousandth of the longest lag T, where the "
            "optimal gain grows without bound. The tuning and its figures are for "
            f"L = T/100 = {process.L:g}."
        )
        process._note(warning("dead-time-raised", fact, "L"))
        return process

    def _bounding_delay(self, controller: str) -> float:
        return self.L

    def _with_delay(self, L: float) -> Self:
        process = copy.copy(self)
        for derived in ("time_scale", "gain_scale", "shape"):
            vars(process).pop(derived, None)
        object.__setattr__(process, "L", L)
        return process

    def _note(self, note: Note) -> None:
        object.__setattr__(self, "notes", gravest_first([*self.notes, note]))

    def _check_delay(self, field: str = "L", what: str = "L") -> None:
        ratio = self.L / self.time_scale
        if ratio > MAX_DELAY_RATIO * (1 + _ROUNDING):
            raise InputError(
                field,
                f"{what} must be at most {MAX_DELAY_RATIO:g} times T, the longest lag; got "
                f"L/T = {ratio:.6g}. Check that all times are in the same unit.",
            )

    def _delay_text(self) -> str:
        return f" e^(-{self.L:g} s)" if self.L else ""


PlantLike = Process | ControlSystem


def check_plant(plant: object) -> Process:
    """Return `plant` as a `Process`. A system of python-control is converted, with no dead time."""
    from engine.model.transfer import TransferFunction  # which imports this module

    return plant if isinstance(plant, Process) else TransferFunction.from_control(plant)
