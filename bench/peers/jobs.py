"""The scripts that a Python user would write for the whole-process rows: jobs.py NAME, in the folder of their files."""

import sys


def prepare():
    import numpy as np

    random = np.random.default_rng(1)
    np.save("volume.npy", random.random((384, 512, 512), dtype=np.float32))
    rows = 3_000_000
    table = np.column_stack([np.arange(rows) / 1000, random.normal(0, 10, (rows, 3))])
    np.savetxt(
        "table.csv", table, fmt=["%.3f", "%.5f", "%.5f", "%.4f"], delimiter=",", header="time,a,b,c", comments=""
    )


def opencv():
    import cv2

    cv2.imwrite("opencv.jpg", cv2.GaussianBlur(cv2.imread("photos/1.jpg"), (25, 25), 3), [cv2.IMWRITE_JPEG_QUALITY, 90])


def ndimage():
    import numpy as np
    from scipy.ndimage import gaussian_filter

    np.save("ndimage.npy", gaussian_filter(np.load("volume.npy"), 2))


def pandas():
    import pandas as pd
    from scipy.ndimage import gaussian_filter1d

    table = pd.read_csv("table.csv")
    table[["a", "b", "c"]] = gaussian_filter1d(table[["a", "b", "c"]].to_numpy(), 5, axis=0)
    table.to_csv("pandas.csv", index=False)


def compare():
    import numpy as np
    import pandas as pd

    assert np.allclose(np.load("ours.npy"), np.load("ndimage.npy"), rtol=0, atol=1e-5)
    assert np.allclose(pd.read_csv("ours.csv"), pd.read_csv("pandas.csv"), rtol=0, atol=1e-9)


globals()[sys.argv[1]]()
