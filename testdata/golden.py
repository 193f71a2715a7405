"""Writes a golden file beside this one.

A line is one case: fields parted by " | ", the first a name with its arguments. An array is
"shape: values", row-major, with complex values as pairs.
"""

from pathlib import Path

import numpy as np

HERE = Path(__file__).parent


def array(a):
    a = np.ascontiguousarray(a)
    values = a.ravel().view(float) if np.iscomplexobj(a) else a.ravel().astype(float)
    return (
        " ".join(map(str, a.shape))
        + ": "
        + " ".join(repr(float(v)).replace("inf", "Infinity").removesuffix(".0") for v in values)
    )


def write(name, cases):
    lines = (" | ".join([head, *map(array, arrays)]) + "\n" for head, *arrays in cases)
    (HERE / name).write_text("".join(lines))
