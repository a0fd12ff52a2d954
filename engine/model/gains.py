"""The gains behind a standard or a series controller. This is compiled into the solver too."""

from typing import Any


def parallel_gains(series: bool, Kp: Any, Ti: Any, Td: Any, Tf: Any) -> tuple[Any, Any, Any]:
    """Return the form's own gain, and the ki and kd of Kp + ki/s + kd s/(Tf s + 1).

    Kp is the proportional gain of that sum in either form; Ti and Td are the form's own.
    """
    if not series:
        return Kp, Kp / Ti, Kp * Td
    own = Kp / (1 + (Td - Tf) / Ti)
    return own, own / Ti, own * (Td - Tf) * (1 - Tf / Ti)
