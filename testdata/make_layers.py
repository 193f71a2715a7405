"""Writes layers.txt: PyTorch's forward passes and gradients, for layers drawn at random.

A case is its groups and whether it is transposed; then the stride, padding, dilation and output padding; the weights,
the bias, the input and the output's gradient; and the output, clamped to [-9, 12], and the two gradients.
All values are small integers, so PyTorch's results are exact.
"""

import numpy as np
import torch

from golden import write

random = np.random.default_rng(44)


def integers(*shape):
    return torch.tensor(random.integers(-3, 4, shape), dtype=torch.double, requires_grad=True)


def channels_last(tensor):
    return np.moveaxis(tensor.detach().numpy(), 1, -1)


def case(axes, transposed):
    groups = int(random.choice([1, 1, 2, 3]))
    inputs, outputs = (int(n) for n in random.integers(1, 4, 2))
    taps, stride, dilation = (random.integers(1, most, axes) for most in (4, 4 - axes // 3, 3))
    padding = random.integers(0, 4 - axes // 2, axes)
    added = random.integers(0, np.maximum(stride, dilation)) * transposed
    sides = random.integers(1, 5 - axes // 2, axes) + (2 * padding if transposed else (taps - 1) * dilation)
    x, bias = integers(int(random.integers(1, 3)), groups * inputs, *sides), integers(groups * outputs)
    w = integers(groups * inputs, outputs, *taps) if transposed else integers(groups * outputs, inputs, *taps)
    options = dict(stride=stride.tolist(), padding=padding.tolist(), dilation=dilation.tolist(), groups=groups)
    options |= dict(output_padding=added.tolist()) if transposed else {}
    y = getattr(torch.nn.functional, f"conv{'_transpose' * transposed}{axes}d")(x, w, bias, **options)
    dy = integers(*y.shape)
    y.backward(dy)
    data = map(channels_last, (x, dy, y.clamp(-9, 12), x.grad))
    return f"{groups} {transposed}", stride, padding, dilation, added, w.detach(), bias.detach(), *data, w.grad


write(
    "layers.txt", [case(axes, transposed) for axes in (1, 2, 3) for transposed in (0, 1) for _ in range(16 - 4 * axes)]
)
