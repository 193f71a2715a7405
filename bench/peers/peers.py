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


def shaped(index, shape):
    return flat(index).astype(np.float32).reshape([int(length) for length in shape])


def skimage(name):
    from skimage import restoration

    stack, psf = shaped(0, flat(2)), shaped(1, flat(3))
    return lambda: getattr(restoration, name)(stack, psf, 30, clip=False)


def richardson_lucy(stack, psf, rounds):
    """Rounds under a reflection, by a PSF of the stack's even shape whose centre is its upper middle."""
    from scipy import fft

    canvas = [2 * n for n in stack.shape]
    inside = tuple(slice(n // 2, n // 2 + n) for n in stack.shape)
    margins = [(n // 2, n // 2) for n in stack.shape]
    centred = np.roll(np.pad(psf, [(0, n) for n in psf.shape]), [-(n // 2) for n in psf.shape], (0, 1, 2))
    transfer = fft.rfftn(centred)
    conjugate = transfer.conj()

    def project(ratio):
        full = fft.irfftn(fft.rfftn(np.pad(ratio, margins)) * conjugate, canvas)
        for axis, n in enumerate(stack.shape):
            before, middle, after = np.split(full, [n // 2, n // 2 + n], axis)
            full = middle + np.concatenate([np.flip(before, axis), np.flip(after, axis)], axis)
        return full

    scene, gains = np.full_like(stack, stack.mean()), 1 / project(np.ones_like(stack))
    for _ in range(rounds):
        blurred = fft.irfftn(fft.rfftn(np.pad(scene, margins, "symmetric")) * transfer, canvas)[inside]
        scene *= project(stack / blurred) * gains
    return scene


def photo():
    """A picture of the shape in in1, which is of bytes if it is in colour; and the width and height that in2 asks for."""
    picture = shaped(0, flat(1))
    return picture.astype(np.uint8) if picture.ndim == 3 else picture, tuple(int(length) for length in flat(2)[::-1])


def pillow(name):
    from PIL import Image

    picture, size = photo()
    resize = getattr(Image.fromarray(picture), name)
    return lambda: resize(size, Image.LANCZOS)


def opencv_steps(cv2, name):
    """Jobs of several calls. Every call writes into an array that is kept."""
    a, b = square(0), square(1)
    t = [np.empty_like(a) for _ in range(5)]

    def sobel():
        return cv2.magnitude(cv2.Sobel(a, -1, 1, 0, dst=t[0]), cv2.Sobel(a, -1, 0, 1, dst=t[1]), t[2])

    def ssim():
        def blur(x, out):
            return cv2.GaussianBlur(x, (11, 11), 1.5, dst=out)

        ma, mb = blur(a, t[0]), blur(b, t[1])
        product = blur(cv2.multiply(a, b, t[4]), t[2])
        squares = blur(cv2.accumulateSquare(b, cv2.multiply(a, a, t[4])), t[3])
        mixed = cv2.multiply(ma, mb, t[4])
        means = cv2.accumulateSquare(mb, cv2.multiply(ma, ma, ma))
        above = cv2.multiply(
            cv2.addWeighted(product, 2, mixed, -2, 9e-4, product), cv2.add(mixed, 0.5e-4, mixed), product, 2
        )
        below = cv2.multiply(
            cv2.addWeighted(squares, 1, means, -1, 9e-4, squares), cv2.add(means, 1e-4, means), squares
        )
        return cv2.divide(above, below, above)

    def guided():
        def mean(x, out):
            return cv2.blur(x, (17, 17), dst=out)

        ma, mb = mean(a, t[0]), mean(b, t[1])
        gain = cv2.subtract(mean(cv2.multiply(a, b, t[4]), t[2]), cv2.multiply(ma, mb, t[4]), t[2])
        spread = cv2.addWeighted(mean(cv2.multiply(a, a, t[4]), t[3]), 1, cv2.multiply(ma, ma, t[4]), -1, 0.01, t[3])
        cv2.divide(gain, spread, gain)
        offset = mean(cv2.subtract(mb, cv2.multiply(gain, ma, ma), mb), t[0])
        return cv2.accumulateProduct(mean(gain, t[1]), a, offset)

    return {
        "sobel": sobel,
        "harris": lambda: cv2.cornerHarris(a, 3, 3, 0.04, dst=t[0]),
        "ssim": ssim,
        "guided": guided,
    }[name]


def opencv(name):
    import cv2

    cv2.setNumThreads(1)
    if name in ("sobel", "harris", "ssim", "guided"):
        return opencv_steps(cv2, name)
    if name == "resize":
        picture, size = photo()
        out = cv2.resize(picture, size)
        return lambda: cv2.resize(picture, size, dst=out, interpolation=cv2.INTER_AREA)
    if name == "matchTemplate":
        picture, template = shaped(0, COLOUR[:2]), square(1)
        return lambda: cv2.matchTemplate(picture, template, cv2.TM_CCOEFF_NORMED)
    if name == "matchTemplate masked":
        bands = len(flat(1)) // len(flat(2))
        picture, template, mask = shaped(0, (*COLOUR[:2], bands)), shaped(1, (64, 64, bands)), square(2)
        return lambda: cv2.matchTemplate(picture, template, cv2.TM_CCOEFF_NORMED, mask=mask)
    if name == "phaseCorrelate":
        reference, moving = shaped(0, COLOUR[:2]), shaped(1, COLOUR[:2])
        return lambda: np.array(cv2.phaseCorrelate(moving, reference)[0][::-1])
    x = square(0, np.uint8 if name.endswith("bytes") else np.float32)
    out = np.empty_like(x)
    if name.startswith("pyr"):
        call = getattr(cv2, name.split()[0])
        out = call(x)
        return lambda: call(x, dst=out)
    if name == "filter2D loop":
        kernels = flat(1).astype(np.float32).reshape(-1, 31, 31)
        out = np.empty((len(kernels), *x.shape), np.float32)

        def loop():
            for kernel, plane in zip(kernels, out):
                cv2.filter2D(x, -1, kernel, dst=plane)
            return out

        return loop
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

    if name == "fft loop":
        return functools.partial(richardson_lucy, shaped(0, flat(2)), shaped(1, flat(2)), int(flat(3)[0]))
    if name == "resample_poly":
        x, taps = flat(0).astype(np.float32), signal.firwin(3201, 1 / 160, window=("kaiser", 5)).astype(np.float32)
        return lambda: signal.resample_poly(x, 160, 147, window=taps)
    if name == "lfilter":
        x, a = flat(0), np.r_[1, -flat(1)]
        return lambda: signal.lfilter([1], a, x)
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


def knapsack(weights, values):
    best = np.zeros(200_001, np.int32)
    for weight, value in zip(weights, values):
        np.maximum(best[weight:], best[:-weight] + value, out=best[weight:])
    return best


def viterbi(arrivals, emissions):
    """arrivals[j, i] is the weight of a step from i to j, so that each maximum runs along a row."""
    best, states = emissions[0], np.arange(len(arrivals))
    sources = np.zeros(emissions.shape, int)
    for step in range(1, len(emissions)):
        sums = arrivals + best
        sources[step] = source = sums.argmax(axis=1)
        best = sums[states, source] + emissions[step]
    path = [best.argmax()]
    for source in sources[:0:-1]:
        path.append(source[path[-1]])
    return np.array(path[::-1])


def numpy(name):
    if name == "knapsack loop":
        weights, values = flat(0).astype(int).tolist(), flat(1).astype(int).tolist()
        return lambda: knapsack(weights, values)
    if name == "Viterbi loop":
        arrivals, emissions = square(0, float).T.copy(), flat(1).reshape(-1, 64)
        return lambda: viterbi(arrivals, emissions)
    if name == "convolve loop":
        factors = flat(0).reshape(-1, 2)
        return lambda: functools.reduce(np.convolve, factors)
    x, k = flat(0), flat(1)
    return lambda: getattr(np, name)(x, k)


def main(seconds, peer):
    library, name = peer.split(" ", 1)
    libraries = {
        "cv2": opencv,
        "scipy": scipy,
        "numpy": numpy,
        "skimage": skimage,
        "PIL": pillow,
    }
    call = libraries[library](name)
    np.asarray(call(), float).tofile("out")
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
