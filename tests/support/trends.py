"""A trend on which the front ends once disagreed."""

import numpy as np
from scipy import signal


def inverse_response(path, time="Time [s]"):
    """Write a step test of (1 - 60s) e^(-2s) / ((40s + 1)(8s + 1)), in a Windows code page."""
    t = np.arange(900.0)
    out = 40 + 10.0 * (t >= 60) - 10.0 * (t >= 480)
    moved = np.concatenate([[0, 0], out[:-2] - 40])
    pv = 50 + signal.lsim(([-60, 1], [320, 48, 1]), moved, t, interp=False)[1]
    pv += np.random.default_rng(0).normal(0, 0.02, len(t))
    rows = (f"{a:g};{b:g};{c:.3f}" for a, b, c in zip(t, out, pv, strict=True))
    path.write_bytes("\n".join([f"{time};OP [%];PV [°C]", *rows]).encode("cp1252"))
    return path
