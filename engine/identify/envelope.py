"""Long signals cut down for drawing, with every peak kept."""

import numpy as np

from engine.model import Floats

Line = tuple[Floats, Floats]

_COLUMNS = 1000


def envelope(time: Floats, values: Floats, span: tuple[float, float], held: bool = False) -> Line:
    """Keep the lowest and highest value in each thousandth of `span`, as steps if `held`.

    >>> time, values = envelope(np.arange(1e6), np.arange(1e6) == 123456.0, (0, 1e6))
    >>> len(time), float(values.max())
    (2000, 1.0)
    """
    first = max(int(np.searchsorted(time, span[0], side="right")) - 1, 0)
    last = int(np.searchsorted(time, span[1])) + 1
    time, values = time[first:last], values[first:last]
    if len(time) > 2 * _COLUMNS:
        edges = np.linspace(time[0], time[-1], _COLUMNS, endpoint=False)
        starts = np.unique(np.searchsorted(time, edges))
        ends = np.append(starts[1:], len(time)) - 1
        low, high = (extreme.reduceat(values, starts) for extreme in (np.minimum, np.maximum))
        rising = values[ends] >= values[starts]
        pairs = [np.where(rising, low, high), np.where(rising, high, low)]
        if held:  # a gap between rows is bridged at the last value
            pairs.append(values[ends])
        time = np.column_stack([time[starts], time[ends], time[ends]][: len(pairs)]).ravel()
        values = np.column_stack(pairs).ravel()
    return (np.repeat(time, 2)[1:], np.repeat(values, 2)[:-1]) if held else (time, values)
