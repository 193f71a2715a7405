#!/usr/bin/env python3
"""Writes imaging.txt with NumPy, SciPy, scikit-image and OpenCV. A case's name is followed by its tolerance."""
import cv2
import numpy as np
from scipy import ndimage
from skimage import feature, filters, registration, restoration

from golden import write

rng = np.random.default_rng(1)


def imaging():
    for n, m in [((12,), (4,)), ((8, 9), (3, 3)), ((9, 6), (2, 5)), ((4, 5, 6), (3, 2, 3))]:
        x, psf = rng.integers(0, 99, n).astype(float), rng.integers(1, 9, m).astype(float)
        half = np.fft.rfftn(x)
        yield "rfftn 1e-10", x, half
        edited = half + 1j * rng.integers(0, 9, half.shape)
        yield "irfftn 1e-10", edited, np.fft.irfftn(edited, n, range(len(n)))
        # scikit-image drifts where a side is even.
        odd = psf[tuple(slice(b - 1 + b % 2) for b in m)]
        yield "richardsonLucy 1e-9", x, odd, restoration.richardson_lucy(x, odd, 7, clip=False)
        padded = np.pad(psf, [(0, a - b) for a, b in zip(n, m)])
        h = np.fft.fftn(np.roll(padded, [-((b - 1) // 2) for b in m], range(len(n))))
        gain = (1 + 0.05 / psf.sum() ** 2) * h.conj() / (abs(h) ** 2 + 0.05)
        yield "wiener 1e-9", x, psf, np.fft.ifftn(np.fft.fftn(x) * gain).real
        if len(n) > 1:
            yield "normalized 1e-10", x, psf, feature.match_template(x, psf)
        if len(n) == 2:
            yield "normalized 1e-4", x, psf, cv2.matchTemplate(np.float32(x), np.float32(psf), cv2.TM_CCOEFF_NORMED)
    for n, by in [((41,), [-7.31]), ((20, 25), [3.27, -5.5]), ((17, 24), [-0.04, 9.83]), ((7, 9, 8), [1.4, -2.25, 0])]:
        x = rng.integers(0, 999, n).astype(float)
        moved = np.fft.ifftn(ndimage.fourier_shift(np.fft.fftn(x), by)).real.round()
        yield "shift 0.011", x, moved, registration.phase_cross_correlation(x, moved, upsample_factor=100)[0]
    for rank in (1, 2, 3):
        impulse = np.pad(np.ones([1] * rank), 3)
        log = ndimage.gaussian_laplace(impulse, 0.8, mode="constant")
        yield f"log 1e-12 {rank}", log - log.sum() * ndimage.gaussian_filter(impulse, 0.8, mode="constant")
        impulse = np.pad(np.ones([1] * rank), 4)
        yield f"dog 1e-12 {rank}", filters.difference_of_gaussians(impulse, 0.5, 0.9, mode="constant")
    yield "gabor 1e-12", cv2.getGaborKernel((17, 17), 1.5, 0.4, 5, 0.8, 1)


write("imaging.txt", imaging())
