#!/usr/bin/env python3
"""Writes signals.txt with SciPy."""
import numpy as np
from scipy import signal

from golden import write

rng = np.random.default_rng(1)


def signals():
    for up, down, n, m in [
        (3, 2, 20, 13),
        (2, 3, 31, 12),
        (1, 4, 9, 40),
        (5, 1, 4, 3),
        (16, 14, 9, 61),
        (2051, 2050, 9, 30),
    ]:
        x, taps = rng.integers(-9, 10, n).astype(float), rng.integers(-9, 10, m) / 16
        yield f"resample {up} {down}", x, taps, signal.resample_poly(x, up, down, window=taps)
    x, (b, a) = rng.integers(-9, 10, 40).astype(float), signal.butter(4, 0.3)
    yield "lfilter", x, b, a, signal.lfilter(b, a, x)
    for attenuation in (15, 40, 90):
        taps, beta = signal.kaiserord(attenuation, 10 / 50)
        yield f"kaiserord {attenuation}", signal.firwin(taps | 1, 20, window=("kaiser", beta), fs=100)
    yield "bandStop", signal.firwin(21, [10, 20], window=("kaiser", 5), fs=100)
    for i, name in enumerate(["boxcar", "bartlett", "hann", "hamming", "blackman", "blackmanharris", ("kaiser", 8.6)]):
        yield f"window {i}", signal.get_window(name, 8 + i % 2, fftbins=False)


def check_recipes():
    """What the recipes of docs/audio.md print."""
    click = np.pad([3.0], 20)
    assert signal.lfilter([0.5], [1, -0.5], click)[21] == 0.75
    assert np.float32(signal.filtfilt([0.5], [1, -0.5], click, padlen=0)[19]) == 0.5
    best = np.zeros(8, int)
    for room in range(2, 8):
        best[room] = max(best[room - weight] + value for weight, value in [(2, 3), (3, 5)] if weight <= room)
    assert best.tolist() == [0, 0, 3, 5, 6, 8, 10, 11]
    arrivals, service = np.array([0, 5, 6, 7, 8]), np.array([0, 0, 3, 6, 9])
    assert [(arrivals[t:] - service[: 5 - t]).max() for t in range(5)] == [5, 6, 7, 8, 8]


check_recipes()
write("signals.txt", signals())
