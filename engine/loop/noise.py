"""How much the controller's output moves under measurement noise."""

import math

import numpy as np

from engine.model.noise import Jitter, Noise
from engine.model.pid import ALPHA, Pid
from engine.model.process import Process

NERVOUS = 0.1
"""The share of a sizeable move above which the output's standard deviation is too much."""

_SPARE = 0.8
"""A suggested cap leaves room for the loop's own amplification near its crossover."""


def jitter_of(plant: Process, pid: Pid, noise: Noise, scan: float = 0.0) -> Jitter:
    """Return the output's jitter in a stable loop whose `plant` includes the scan's delay.

    The controller runs every `scan`, or else every noise sample, and differences backwards.
    """
    h = scan or noise.sample_time
    angle = np.pi * np.linspace(0, 1, 2001)[1:] ** 4
    w = angle / h
    difference = (1 - np.exp(-1j * angle)) / h
    kp, ki, kd, tf, _ = pid.gains()
    controller = kp + ki / (1j * w) + kd * difference / (tf * difference + 1)
    power = abs(controller / (1 + controller * plant.frequency_response(w))) ** 2
    output, change = (
        noise.size * math.sqrt(np.trapezoid(power * weight, angle) / np.pi)
        for weight in (1, abs(h * difference) ** 2)
    )
    allowed, caps = NERVOUS * noise.move, None
    if output > allowed:
        calm = _SPARE * allowed / noise.size
        gains = {"pid": calm / (1 + (abs(kd / kp) / tf if kd and kp else 1 / ALPHA)), "pi": calm}
        caps = {name: float(f"{gain:.2g}") for name, gain in gains.items()}
    return Jitter(noise.size, output, change * math.sqrt(2 / np.pi), allowed, caps)
