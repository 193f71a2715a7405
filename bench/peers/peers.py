"""Times one NumPy, SciPy or OpenCV call on the files in0 and in1, and writes its result to out."""
import functools
import sys
import time

import numpy as np

COLOUR = (1080, 1920, 3)


def flat(index):
    return np.fromfile(f"in{index}")


def square(index, dtype=np.float32):
    """A square, unless there are as many values as a colour picture has."""
    values = flat(index).astype(dtype)
    return values.reshape(COLOUR if len(values) == np.prod(COLOUR) else (round(len(values) ** 0.5), -1))


def opencv(name):
    import cv2

    cv2.setNumThreads(1)
    x = square(0, np.uint8 if name.endswith("bytes") else np.float32)
    out = np.empty_like(x)
    if name.startswith("GaussianBlur"):
        sigma = flat(1)[0]
        size = 2 * int(4 * sigma + 0.5) + 1
        return lambda: cv2.GaussianBlur(x, (size, size), sigma, dst=out)
    if name == "blur":
        size = int(flat(1)[0])
        return lambda: cv2.blur(x, (size, size), dst=out)
    k = square(1, np.float32 if name == "filter2D" else np.uint8)
    return (lambda: cv2.filter2D(x, -1, k, dst=out)) if name == "filter2D" else lambda: cv2.dilate(x, k, dst=out)


def scipy(name):
    from scipy import ndimage, signal
    from scipy.sparse import csgraph

    if name == "grey_dilation":
        x, k = square(0), square(1)
        return lambda: ndimage.grey_dilation(x, structure=k, mode="constant", cval=-np.inf)
    if name == "distance_transform_edt":
        x = square(0, bool)
        return lambda: ndimage.distance_transform_edt(x)
    if name == "floyd_warshall":
        x = square(0, float)
        return lambda: csgraph.floyd_warshall(x)
    x, k = flat(0), flat(1)
    if name == "oaconvolve, stereo":
        return lambda: signal.oaconvolve(x.reshape(-1, 2), k[:, None], axes=0)
    if name == "upfirdn":
        return lambda: signal.upfirdn(k, x, down=4)
    if name == "fftconvolve > 0.5":
        return lambda: signal.fftconvolve(x, k) > 0.5
    return lambda: getattr(signal, name)(x, k)


def numpy(name):
    if name == "convolve loop":
        factors = flat(0).reshape(-1, 2)
        return lambda: functools.reduce(np.convolve, factors)
    x, k = flat(0), flat(1)
    return lambda: getattr(np, name)(x, k)


def main(seconds, peer):
    library, name = peer.split(" ", 1)
    call = {"cv2": opencv, "scipy": scipy, "numpy": numpy}[library](name)
    call().astype(float).tofile("out")
    best = float("inf")
    for _ in range(5):
        start, calls = time.perf_counter(), 0
        while time.perf_counter() - start < float(seconds) / 5:
            call()
            calls += 1
        best = min(best, (time.perf_counter() - start) / calls)
        if best > 2:
            break
    print(1000 * best)


if __name__ == "__main__":
    main(*sys.argv[1:])
