"""Data that can be fitted, but whose fit would mean nothing."""

import numpy as np

from engine.identify.algebra import regress, rms
from engine.identify.fit import Fit
from engine.identify.record import Record
from engine.identify.significance import Evidence
from engine.model.errors import InputError

LEAST_EVIDENCE = 30.0
"""Noise and random walks, which cannot respond, stay under it."""
SURE_EVIDENCE = 1.5 * LEAST_EVIDENCE

_CLOSE_LAW = 0.2


def check_response(evidence: Evidence) -> None:
    if evidence.against_walk < LEAST_EVIDENCE:
        raise InputError(
            "output",
            "The measurement does not respond to the controller output: what it does could be "
            "noise or drift. Check both columns, leave any upset out of the time range, or test "
            "again with larger moves, up and down.",
        )


def check_excitation(record: Record, fit: Fit) -> None:
    """Refuse a loop in automatic that nobody has moved: a fit would find the controller.

    There a PID law, with a fixed setpoint, gives the output from the measurement far better than
    any process gives the measurement from the output.
    """
    if len(record.own_moves) < len(record) / 10 or len(record.own_moves) < 20:
        return
    time, y = record.time, record.measurement - record.measurement.mean()
    levels = np.concatenate([[0], np.cumsum(record.moves.size)])
    output = levels[np.searchsorted(record.moves.time, time, side="right")]
    area = np.cumsum(y * np.diff(time, prepend=time[0]))
    left = rms(regress(output[1:], [y[1:], y[:-1], area[1:], time[1:]])[1])
    if left < min(_CLOSE_LAW, fit.error / record.spread / 2) * output.std():
        raise InputError(
            "input",
            "The controller output only follows the measurement, as in automatic with a fixed "
            "setpoint, and that shows the controller, not the process. Step the setpoint, or the "
            "output in manual. If that was done, check that the two columns are not swapped.",
        )
