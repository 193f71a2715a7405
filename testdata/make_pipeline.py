#!/usr/bin/env python3
"""Writes pipeline.txt with SciPy, scikit-image, Pillow and OpenCV. A case's name is followed by its tolerance."""
import itertools

import cv2
import numpy as np
from PIL import Image
from scipy import ndimage
from skimage import filters, metrics

from golden import write

rng = np.random.default_rng(1)


def derivative(x, sigma, *axes):
    return ndimage.gaussian_filter(x, sigma, [axes.count(axis) for axis in range(x.ndim)])


def eigenvalues(rank, entry):
    matrices = np.array([[entry(i, j) for j in range(rank)] for i in range(rank)])
    return np.moveaxis(np.linalg.eigvalsh(np.moveaxis(matrices, (0, 1), (-2, -1)))[..., ::-1], -1, 0)


def cases():
    for shape in [(13, 17), (5, 6, 7)]:
        x = rng.integers(-99, 100, shape).astype(float)
        y = np.round(x + rng.normal(0, 30, shape))
        yield "gaussian 1e-12 1.3", x, ndimage.gaussian_filter(x, 1.3)
        yield "mean 1e-12 4", x, ndimage.uniform_filter(x, 4)
        yield "variance 1e-12 4", x, ndimage.generic_filter(x, np.var, 4)
        yield "unsharp 1e-12 1.2 0.7", x, filters.unsharp_mask(x, 1.2, 0.7, preserve_range=True)
        # SciPy's derivatives are not exact on polynomials, and so differ by some thousandths.
        yield "gradientMagnitude 2e-3 1.2", x, ndimage.gaussian_gradient_magnitude(x, 1.2)
        yield "laplacianOfGaussian 5e-3 1.2", x, ndimage.gaussian_laplace(x, 1.2)
        yield "hessianEigenvalues 5e-3 1.2", x, eigenvalues(x.ndim, lambda i, j: derivative(x, 1.2, i, j))
        yield "structureTensorEigenvalues 2e-3 1.2 2", x, eigenvalues(
            x.ndim, lambda i, j: ndimage.gaussian_filter(derivative(x, 1.2, i) * derivative(x, 1.2, j), 2)
        )
        if len(shape) == 2:
            options = dict(data_range=255, gaussian_weights=True, use_sample_covariance=False, full=True)
            yield "ssim 1e-11 255", x, y, metrics.structural_similarity(x, y, **options)[1]
    x = rng.integers(0, 256, (13, 17)).astype(np.float32)
    methods = {"NEAREST": Image.NEAREST, "LINEAR": Image.BILINEAR, "CUBIC": Image.BICUBIC, "LANCZOS3": Image.LANCZOS}
    for (name, method), size in itertools.product(methods.items(), [(5, 7), (15, 23), (3, 19), (13, 1)]):
        yield f"{name} 1e-6", x, np.asarray(Image.fromarray(x).resize(size[::-1], method))
    for size in [(5, 7), (12, 3), (15, 23), (1, 1)]:
        yield "AREA 1e-5", x, cv2.resize(x, size[::-1], interpolation=cv2.INTER_AREA)


write("pipeline.txt", cases())
