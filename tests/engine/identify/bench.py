"""Made-up tests of known processes, simulated by SciPy and so independent of the fitting."""

import numpy as np
from scipy import signal

from engine.reading import ColumnChoice, Trend

FINE = 8
"""Simulation steps in a row. The dead time is rounded to one."""


def trend_of(time, output, measurement):
    choice = ColumnChoice("time", "OP", "PV")
    return Trend(time - time[0], output, measurement, None, "s", "0", choice, ())


def discrete(plant, step):
    """Second-order sections of the plant without its dead time, for an input held over `step`."""
    lags = [lag / step for lag in (plant.T, plant.a * plant.T) if lag]
    den = np.array([1.0, 0.0] if plant.integrating else [1.0])
    for lag in lags:
        den = np.polymul(den, [lag, 1])
    num, den, _ = signal.cont2discrete(([1.0], den), 1.0)
    return num[0] * plant.K * (step if plant.integrating else 1), den


def respond(plant, output, sample_time, before=None):
    """The change in the measurement at each row, from rest."""
    step = sample_time / FINE
    held = np.repeat(output - (output[0] if before is None else before), FINE)
    delayed = np.concatenate([np.zeros(round(plant.L / step)), held])[: len(held)]
    return signal.lfilter(*discrete(plant, step), delayed)[::FINE]


def steps(rows, *moves):
    """An output of 40, with each (share of the record, size) added."""
    return 40.0 + sum(size * (np.arange(rows) >= round(share * rows)) for share, size in moves)


def open_loop(plant, output, sample_time=1.0, *, noise=0.005, seed=0, before=None, extra=0.0):
    """`noise` is a share of the measurement's range, and so is `extra`, which is added to it."""
    clean = respond(plant, output, sample_time, before)
    scatter = noise * np.random.default_rng(seed).normal(size=len(output))
    measurement = 60 + clean + np.ptp(clean) * (scatter + extra)
    return trend_of(np.arange(len(output)) * sample_time, output, measurement)


def closed_loop(plant, setpoint, sample_time=1.0, *, noise=0.005, seed=0, load=None):
    """Under a PI tuned by the SIMC rule, which acts on the noisy measurement."""
    rows, delay = len(setpoint), round(plant.L / sample_time)
    lost = plant.L + sample_time + (plant.T if plant.integrating else plant.a * plant.T)
    Ti = 12 * lost if plant.integrating else min(plant.T, 12 * lost)
    Kp = (1 if plant.integrating else plant.T) / (3 * lost * plant.K)
    num, den = discrete(plant, sample_time)
    scatter = noise * np.random.default_rng(seed).normal(size=rows)
    load = np.zeros(rows) if load is None else load
    lead = delay + len(den)
    u, x, area = np.zeros(rows + lead), np.zeros(rows + lead), 0.0
    for k in range(rows):
        at = k + lead - np.arange(1, len(den))
        x[k + lead] = num[1:] @ (u[at - delay] + load[k]) - den[1:] @ x[at]
        error = setpoint[k] - x[k + lead] - scatter[k]
        area += error * sample_time / Ti
        u[k + lead] = Kp * (error + area)
    return trend_of(np.arange(rows) * sample_time, 40 + u[lead:], 60 + x[lead:] + scatter)


def slowness(plant):
    return plant.T * (1 + plant.a) + plant.L
