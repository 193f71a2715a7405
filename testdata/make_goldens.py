#!/usr/bin/env python3
"""Writes the golden files beside this script, with NumPy, SciPy and SymPy. The tests need none of them."""
import numpy as np
import sympy
from scipy import ndimage, signal

from golden import HERE, write

rng = np.random.default_rng(1)


def whole(shape):
    return rng.integers(-9, 10, shape).astype(float)


def convolution():
    pads = {"NEAREST": "edge", "REFLECT": "symmetric", "MIRROR": "reflect", "WRAP": "wrap"}
    for n, m in [((9,), (4,)), ((3,), (17,)), ((5, 6), (3, 2)), ((1, 4), (2, 5)), ((3, 4, 3), (2, 3, 2))]:
        x, k = whole(n), whole(m)
        modes = ["FULL", "SAME"] + (["VALID"] if all(a >= b for a, b in zip(n, m)) else [])
        for mode in modes:
            yield f"convolve {mode} ZERO", x, k, signal.convolve(x, k, mode.lower(), "direct")
        # ndimage's own "reflect" is wrong for kernels far longer than the signal, so NumPy pads.
        for boundary, pad in pads.items():
            padded = np.pad(x, [(b // 2, (b - 1) // 2) for b in m], pad)
            yield f"convolve SAME {boundary}", x, k, signal.convolve(padded, k, "valid", "direct")
        z, w = x + 1j * whole(n), k + 1j * whole(m)
        yield "complex FULL ZERO", z, w, signal.convolve(z, w, "full", "direct")
        yield "correlate FULL ZERO", z, w, signal.correlate(z, w, "full", "direct")


def kernels():
    for sigma, order in [(0.3, 0), (1, 0), (2.5, 0), (1.5, 1), (2, 2), (1.2, 3)]:
        impulse = np.zeros(2 * int(4 * sigma + 0.5) + 1)
        impulse[len(impulse) // 2] = 1
        yield f"gaussian {sigma} {order}", ndimage.gaussian_filter1d(impulse, sigma, order=order, mode="constant")
    for sigma, order, radius in [(2, 0, 3), (1, 1, 7)]:
        taps = ndimage.gaussian_filter1d(np.pad([1.0], radius), sigma, order=order, mode="constant", radius=radius)
        yield f"gaussianWithin {sigma} {order} {radius}", taps
    yield "bandStop 31 10 20 100", signal.firwin(31, [10, 20], fs=100)
    impulse = np.pad([[1.0]], 1)
    for axis in (0, 1):
        yield f"sobel {axis}", ndimage.sobel(impulse, axis, mode="constant")
    yield "laplacian", ndimage.laplace(impulse, mode="constant")
    for taps in (1, 10, 31):
        yield f"lowPass {taps} 1000 8000", signal.firwin(taps, 1000, fs=8000)
    yield "highPass 31 1000 8000", signal.firwin(31, 1000, fs=8000, pass_zero=False)
    yield "bandPass 32 500 1500 8000", signal.firwin(32, [500, 1500], fs=8000, pass_zero=False)
    for case in [(5, 2, 0), (7, 3, 1), (11, 4, 2), (6, 2, 1), (3, 2, 0)]:
        yield "savitzkyGolay %d %d %d" % case, signal.savgol_coeffs(*case)


def morphology():
    for n, m in [((12,), (4,)), ((6, 7), (3, 3)), ((6, 7), (2, 4)), ((4, 4, 5), (3, 2, 3))]:
        x = rng.integers(0, 256, n).astype(float)
        mask = rng.random(m) < 0.6
        mask[tuple(b // 2 for b in m)] = True
        for heights in (np.zeros(m), whole(m)):

            def dilate(a):
                return ndimage.grey_dilation(a, footprint=mask, structure=heights, mode="constant", cval=-np.inf)

            def erode(a):
                return ndimage.grey_erosion(a, footprint=mask, structure=heights, mode="constant", cval=np.inf)

            results = {
                "dilate": dilate(x),
                "erode": erode(x),
                "open": dilate(erode(x)),
                "close": erode(dilate(x)),
                "gradient": dilate(x) - erode(x),
                "topHat": x - dilate(erode(x)),
                "blackTopHat": erode(dilate(x)) - x,
            }
            for name, result in results.items():
                yield name, x, mask, heights, result
        yield "distance", x > 40, mask, np.zeros(m), ndimage.distance_transform_edt(x > 40)


def spectra():
    for shape in [(1,), (7,), (12,), (3, 5), (2, 3, 4)]:
        x = whole(shape)
        yield "fftn", x, np.fft.fftn(x)


def groebner():
    """Lines of "name | order | variables | generators | reduced basis"; a term is a coefficient and its exponents."""
    x, y, a, b, c, d, e = sympy.symbols("x y a b c d e")
    u = [a, b, c, d, e]
    katsura = [sum(u[abs(i)] * u[abs(m - i)] for i in range(m - 4, 5)) - u[m] for m in range(4)] + [2 * sum(u) - a - 1]
    cyclic = [
        a + b + c + d,
        a * b + b * c + c * d + d * a,
        a * b * c + b * c * d + c * d * a + d * a * b,
        a * b * c * d - 1,
    ]
    orders = {"LEX": "lex", "REVLEX": "lex", "DEGLEX": "grlex", "DEGREVLEX": "grevlex"}
    for name, variables, ideal, wanted in [
        ("post", [x, y], [x**10 + x**9 * y**2, y**8 - x**2 * y**7], orders),
        ("cyclic-4", u[:4], cyclic, orders),
        ("katsura-4", u, katsura, ["DEGLEX", "DEGREVLEX"]),
    ]:

        def text(polynomials):
            terms = (sympy.Poly(p, *variables).terms() for p in polynomials)
            return "; ".join(", ".join(" ".join(map(str, [k, *m])) for m, k in p) for p in terms)

        for order in wanted:
            basis = sympy.groebner(
                ideal, *variables[:: -1 if order == "REVLEX" else 1], order=orders[order], domain="QQ"
            )
            yield " | ".join([name, order, " ".join(map(str, variables)), text(ideal), text(basis.exprs)]) + "\n"


if __name__ == "__main__":
    for make in (convolution, kernels, morphology, spectra):
        write(make.__name__ + ".txt", make())
    (HERE / "groebner.txt").write_text("".join(groebner()))


def migration():
    """Each row of docs/migration.md, by the tool that it names."""
    import cv2

    random = np.random.default_rng(2)
    x, picture = random.integers(-9, 10, 11).astype(float), random.integers(0, 99, (6, 7)).astype(float)
    borders = {
        "NEAREST": ("nearest", "edge", cv2.BORDER_REPLICATE),
        "REFLECT": ("reflect", "symmetric", cv2.BORDER_REFLECT),
    }
    borders |= {"MIRROR": ("mirror", "reflect", cv2.BORDER_REFLECT_101), "WRAP": ("wrap", "wrap", cv2.BORDER_WRAP)}
    borders |= {"ZERO": ("constant", "constant", cv2.BORDER_CONSTANT)}
    for m in (2, 3, 4, 5):
        k, taps = random.integers(1, 10, m).astype(float), random.integers(1, 10, (m, 6 - m)).astype(float)
        mask = (taps > 3).astype(np.uint8)
        mask[m // 2, (6 - m) // 2] = 1
        for tool in (np.convolve, signal.convolve, signal.fftconvolve, signal.oaconvolve):
            yield from ((mode, x, k, tool(x, k, mode)) for mode in ("full", "same", "valid"))
        yield "correlate", x, k, signal.correlate(x, k)
        yield "lfilter", x, k, signal.lfilter(k, 1, x)
        yield "upfirdn", x, k, signal.upfirdn(k, x, down=3)
        for name, (mode, pad, border) in borders.items():
            yield f"ndimage {name}", picture, taps, ndimage.convolve(picture, taps, mode=mode)
            yield f"padded {name}", x, k, np.convolve(np.pad(x, m - 1, pad), k, "valid")
            yield f"padded {name}", x, k, np.convolve(
                cv2.copyMakeBorder(x[None], 0, 0, m - 1, m - 1, border)[0], k, "valid"
            )
        yield "filter2D", picture, taps, cv2.filter2D(picture, -1, taps)
        yield "dilation", picture, mask, ndimage.grey_dilation(picture, footprint=mask, mode="constant", cval=-np.inf)
        yield "erosion", picture, mask, ndimage.grey_erosion(picture, footprint=mask, mode="constant", cval=np.inf)
        yield "erosion", picture, mask, cv2.erode(picture, mask)
        yield "dilate", picture, mask, cv2.dilate(picture, mask)
        yield "gaussian", picture, [m / 4, 1], ndimage.gaussian_filter(picture, [m / 4, 1])
        yield "distance", picture // 20, [m, 1.5], ndimage.distance_transform_edt(picture // 20, sampling=[m, 1.5])
        yield "bandStop", x, [4 * m + 1, 10, 30], signal.firwin(4 * m + 1, [10, 30], fs=100)


write("migration.txt", migration())
