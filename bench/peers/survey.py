"""survey.py MODULE GCC_FLAGS...: times one library's ways to do each job that arrives on standard input.

A job is a line: the types of the files array0, array1, ..., of which the last is Faltung's result; a function's
name; and its arguments in JSON. The answer is a line of milliseconds and a name for each way, and an empty line.
Each function below yields the ways: a name, the call, and perhaps what brings its result into Faltung's layout.
"""

import importlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

MODULE = sys.argv[1]
library = importlib.import_module(MODULE)
PERIOD = 0.05


def line(x, k):
    n, size = len(x), len(x) + len(k) - 1
    if MODULE == "scipy":
        from scipy import signal

        if n * len(k) < 2e8:
            yield "numpy.convolve", lambda: np.convolve(x, k)
        yield "fftconvolve", lambda: signal.fftconvolve(x, k)
        yield "oaconvolve", lambda: signal.oaconvolve(x, k)
    elif MODULE == "cv2" and n * len(k) < 2e9:
        row, taps = np.zeros((1, size), x.dtype), k[None, ::-1].copy()
        row[0, :n] = x
        yield "filter2D", lambda: library.filter2D(row, -1, taps, None, (len(k) - 1, 0), 0, library.BORDER_CONSTANT)
    elif MODULE == "torch":
        fft, a, b = library.fft, library.from_numpy(x), library.from_numpy(k)
        lengths = (odd << power for odd in (1, 3, 5, 9, 15) for power in range(1, 24))
        fast = min(length for length in lengths if length >= size)
        yield "torch.fft", lambda: fft.irfft(fft.rfft(a, fast) * fft.rfft(b, fast), fast)[:size]


def square(taps):
    return taps.reshape(round(len(taps) ** 0.5), -1)


def dense(x, k, shape):
    x, k, out = x.reshape(shape), square(k), x.reshape(shape).copy()
    yield "filter2D", lambda: library.filter2D(x, -1, k, dst=out)


def gaussian(x, k, shape, sigma):
    x, out = x.reshape(shape), x.reshape(shape).copy()
    yield "GaussianBlur", lambda: library.GaussianBlur(x, (len(k), len(k)), sigma, dst=out)
    yield "sepFilter2D", lambda: library.sepFilter2D(x, -1, k, k, dst=out)


def morphology(x, mask, shape, erode):
    x, element, out = x.reshape(shape), np.uint8(square(mask) > 0), x.reshape(shape).copy()
    call = library.erode if erode else library.dilate
    yield call.__name__, lambda: call(x, element, dst=out)


def onnx_model(x, layers):
    from onnx import TensorProto, helper, numpy_helper

    nodes, constants, last = [], dict(low=np.float32(0), high=np.float32(6)), "x"
    for i, (w, bias, stride, groups, clamped) in enumerate(layers):
        own = {f"w{i}": w} | ({} if bias is None else {f"b{i}": bias})
        constants |= own
        options = dict(kernel_shape=w.shape[2:], pads=[w.shape[2] // 2] * 4, strides=[stride] * 2, group=groups)
        nodes.append(helper.make_node("Conv", [last, *own], [last := f"y{i}"], **options))
        if clamped:
            nodes.append(helper.make_node("Clip", [last, "low", "high"], [last := f"z{i}"]))
    used = [numpy_helper.from_array(a, name) for name, a in constants.items() if any(name in n.input for n in nodes)]
    ends = (
        helper.make_tensor_value_info(name, TensorProto.FLOAT, [None] * 4 if name == last else x.shape)
        for name in ("x", last)
    )
    graph = helper.make_graph(nodes, "layers", *([end] for end in ends), used)
    return helper.make_model(graph, ir_version=8, opset_imports=[helper.make_opsetid("", 17)]).SerializeToString()


def channels_first(x, shape):
    return np.ascontiguousarray(x.reshape(shape).transpose(0, 3, 1, 2))


def channels_last(y):
    return np.asarray(y).transpose(0, 2, 3, 1)


def in_each_layout(*arrays):
    for layout in library.contiguous_format, library.channels_last:
        yield [library.from_numpy(array).contiguous(memory_format=layout) for array in arrays]


def chain(x, layers):
    """Each peer gets its data in its own layout. OpenCV reads the model that ONNX Runtime's turn has left."""
    if MODULE == "onnxruntime":
        Path("model.onnx").write_bytes(onnx_model(x, layers))
        options = library.SessionOptions()
        options.intra_op_num_threads = 1
        session = library.InferenceSession("model.onnx", options, ["CPUExecutionProvider"])
        yield "ONNX Runtime", lambda: session.run(None, {"x": x})[0], channels_last
    elif MODULE == "cv2":
        net = library.dnn.readNetFromONNX("model.onnx", library.dnn.ENGINE_CLASSIC)
        yield "OpenCV dnn", lambda: net.setInput(x) or net.forward(), channels_last
    else:
        biases = [None if bias is None else library.from_numpy(bias) for _, bias, *_ in layers]
        for first, *weights in in_each_layout(x, *(w for w, *_ in layers)):

            def forward(y=first):
                for w, bias, (_, _, stride, groups, clamped) in zip(weights, biases, layers):
                    y = library.nn.functional.conv2d(y, w, bias, stride, w.shape[2] // 2, 1, groups)
                    y = y.clamp_(0, 6) if clamped else y
                return y

            yield "PyTorch", forward, channels_last


def mix(x, w, shape, taps, stride):
    w = np.ascontiguousarray(w.reshape(taps).transpose(3, 2, 0, 1))
    return chain(channels_first(x, shape), [(w, None, stride, shape[3] // taps[2], False)])


def network(x, *rest):
    *arrays, shape, stages = rest
    layers = [
        (w.reshape(size), b, 1, groups, clamped)
        for w, b, (size, groups, clamped) in zip(arrays[::2], arrays[1::2], stages)
    ]
    return chain(channels_first(x, shape), layers)


def gradient(x, w, dy, shape, of_weights):
    grad = importlib.import_module("torch.nn.grad")
    for x, w, dy in in_each_layout(
        channels_first(x, shape), w.reshape(shape[3], shape[3], 3, 3), channels_first(dy, shape)
    ):
        if of_weights:
            yield "PyTorch", lambda: grad.conv2d_weight(x, w.shape, dy, 1, 1)
        else:
            yield "PyTorch", lambda: grad.conv2d_input(x.shape, w, dy, 1, 1), channels_last


def fft(x, shape, rank, real):
    x = x.reshape(shape) if real else x.view(np.complex64).reshape(shape)
    name = ("r" if real else "") + ("fft2" if rank == 2 else "fft")

    def parts(spectrum):
        return np.ascontiguousarray(spectrum).view(np.float32)

    if MODULE == "scipy":
        call = getattr(importlib.import_module("scipy.fft"), name)
        yield "scipy.fft", lambda: call(x), parts
    elif MODULE == "torch":
        call, tensor = getattr(library.fft, name), library.from_numpy(x)
        yield "torch.fft", lambda: call(tensor), parts
    elif not real and all(library.getOptimalDFTSize(n) == n for n in shape[-rank:]):
        pairs = parts(x).reshape(-1, shape[-1], 2)
        out = pairs.copy()
        yield "cv2.dft", lambda: library.dft(pairs, out, 0 if rank == 2 else library.DFT_ROWS)


def zero_phase(x, sos, channels):
    from scipy import signal

    yield "sosfiltfilt", lambda: signal.sosfiltfilt(sos.reshape(-1, 6), x.reshape(channels, -1))


def all_pairs(x, channels, most):
    x = x.reshape(channels, -1)
    n = x.shape[1]

    def products():
        return [x[:, max(0, d) : n + min(0, d)] @ x[:, max(0, -d) : n - max(0, d)].T for d in range(-most, most + 1)]

    yield "NumPy's matrix products", products, lambda lags: np.stack(lags, -1)


def in_c(name, function, out, *arguments):
    """Yields a function of everyday.c, whose arguments are integers, arrays and pointers."""
    source = Path(__file__).with_name("everyday.c")
    subprocess.run(["gcc", "-O3", *sys.argv[2:], "-shared", "-fPIC", "-o", "everyday.so", source, "-lm"], check=True)
    call = getattr(library.CDLL("./everyday.so"), function)
    values = [library.c_void_p(a.ctypes.data) if isinstance(a, np.ndarray) else a for a in arguments]
    call.restype = None
    yield name, lambda: call(*values), lambda _: out


def decimate(x, k, stride):
    volk = library.CDLL(os.environ.get("VOLK", "libvolk.so"))
    dot = library.byref(library.c_void_p.in_dll(volk, "volk_32fc_32f_dot_prod_32fc"))
    padded, out = np.pad(x, (2 * len(k) - 2, 0)), np.empty(len(x) // stride, x.dtype)
    return in_c("VOLK", "decimate", out, dot, padded, k[::-1].copy(), len(k), stride, out, len(out) // 2)


def frames(x, k, channels):
    out = np.empty_like(x)
    return in_c("a plain loop in C", "frames", out, x, len(x) // channels, channels, k, len(k), out)


def paired(x, k, series):
    out = np.empty(len(x) + len(k) - series)
    return in_c("a C loop", "paired", out, x, k, series, len(x) // series, len(k) // series, out)


def compound(claims, rate):
    out = np.empty_like(claims)
    return in_c("Panjer's recursion in C", "panjer", out, claims, np.empty_like(claims), len(claims), rate, out)


def check(name, result, ours):
    """OpenCV weighs bytes and shorts in fixed point, and so differs by a level or more."""
    error = np.abs(np.asarray(result).ravel().astype(float) - ours).max()
    allowed = 0 if name in ("dilate", "erode") else {"u1": 4, "u2": 80, "f4": 1e-4, "f8": 1e-11}[ours.dtype.str[1:]]
    allowed = 1e-6 if name.startswith("Panjer") else allowed
    if not error <= allowed * (np.abs(ours).max() if ours.dtype.kind == "f" else 1):
        sys.exit(f"{name} differs from Faltung by {error}")


def least_time(call):
    least, calls, turns, end = np.inf, 1, 0, time.perf_counter() + PERIOD
    while time.perf_counter() < end or (turns < 2 and least < 0.5):
        start = time.perf_counter()
        for _ in range(calls):
            call()
        took = time.perf_counter() - start
        least, calls, turns = min(least, took / calls), calls * (2 if took < 2e-5 else 1), turns + 1
    return least


def main():
    if MODULE == "cv2":
        library.setNumThreads(1)
    if MODULE == "torch":
        library.set_num_threads(1)
        library.set_grad_enabled(False)
    for request in sys.stdin:
        types, job, arguments = request.split(" ", 2)
        *inputs, ours = (np.fromfile(f"array{i}", kind) for i, kind in enumerate(types.split(",")))
        for name, call, *convert in globals()[job](*inputs, *json.loads(arguments)):
            check(name, convert[0](call()) if convert else call(), ours)
            print(1000 * least_time(call), name)
        print(flush=True)


main()
