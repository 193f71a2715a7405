"""Writes iir.txt: SciPy's sections for recursive filters, and what they make of a grid of noise.

A case is the family, the order, the kind and two frequencies at a rate of 1000; the sections; and the grid
after sosfilt and after sosfiltfilt along its first axis. Sample i of the grid is the fraction of i² times 0.618.
"""

import numpy as np
from scipy import signal

from golden import write

NOISE = (np.arange(60 * 2.0) ** 2 * 0.618 % 1).reshape(60, 2)


def case(family, order, kind, low, high):
    edges = [low, high] if kind.startswith("band") else low
    if family == "notch":
        sos = np.concatenate(signal.iirnotch(low, high, 1000))[None]
    else:
        sos = signal.iirfilter(order, edges, 1.5, None, kind, False, family, "sos", 1000)
    results = signal.sosfilt(sos, NOISE, 0), signal.sosfiltfilt(sos, NOISE, 0)
    return f"{family} {order} {kind} {low} {high}", sos, *results


kinds = [("lowpass", 40, 0), ("highpass", 310, 0), ("bandpass", 8, 13), ("bandpass", 5, 400), ("bandstop", 45, 55)]
cases = [
    case(family, order, *kind) for family, order in [("butter", 1), ("butter", 5), ("cheby1", 4)] for kind in kinds
]
write("iir.txt", [*cases, case("butter", 4, "bandpass", 1, 40), case("notch", 2, "notch", 50, 30)])
