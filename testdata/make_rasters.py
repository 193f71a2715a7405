"""Writes rasters/: a small matrix of type, bands, layout and compression, and one file of each other format.

It needs tifffile, imagecodecs, astropy, Pillow and soundfile. Sample i is 7i mod 127, less 60 in a signed type.
"""
import itertools
from pathlib import Path

import numpy as np
import soundfile
import tifffile
from astropy.io import fits
from PIL import Image

FOLDER = Path(__file__).parent / "rasters"
FOLDER.mkdir(exist_ok=True)


def samples(kind, bands):
    values = np.arange(18 * 20 * bands) * 7 % 127 - (0 if kind[0] == "u" else 60)
    return values.astype(kind).reshape((18, 20, bands) if bands > 1 else (18, 20))


compressions = itertools.cycle([None, "lzw", "zlib", "packbits", "zstd", "lzma", "zlib"])
for number, (kind, more) in enumerate(itertools.product("u1 i1 u2 i2 u4 i4 i8 f2 f4 f8".split(), (False, True))):
    bands, compression = 2 + number // 2 % 4 if more else 1, next(compressions)
    planes = more and number % 4 == 1
    tifffile.imwrite(
        FOLDER / f"{kind}-{bands}-{compression}.tif",
        np.moveaxis(samples(kind, bands), -1, 0) if planes else samples(kind, bands),
        photometric="minisblack",
        planarconfig="separate" if planes else "contig" if more else None,
        tile=(16, 16) if number % 3 == 0 else None,
        rowsperstrip=7,
        compression=compression,
        predictor=compression in ("lzw", "zlib") and kind != "i8",
        bigtiff=number % 5 == 0,
        byteorder=">" if number % 4 > 1 else "<",
    )
for kind in ("u2", "f4"):
    fits.writeto(FOLDER / f"{kind}-1.fits", samples(kind, 1), overwrite=True)
Image.fromarray(samples("u1", 3)).save(FOLDER / "colours.webp", lossless=True)
for ending in ("wav", "flac", "aiff"):
    soundfile.write(FOLDER / f"tone.{ending}", 200 * samples("i2", 2).reshape(-1, 2), 8000, "PCM_16")

# The samples of the recipes: an elevation model with holes, and a noisy stack of two cells.
random = np.random.default_rng(1)
y, x = np.mgrid[:120, :160]
heights = 500 + 300 * np.exp(-((x - 50) ** 2 + (y - 50) ** 2) / 1500) + x + random.normal(0, 12, x.shape)
heights[(random.random(x.shape) < 0.03) | (np.hypot(x - 110, y - 70) < 6)] = -9999
place = [(33550, "d", 3, (30, 30, 0)), (33922, "d", 6, (0, 0, 0, 500000, 4600000, 0)), (42113, "s", 0, "-9999")]
tifffile.imwrite(FOLDER.parent / "elevation.tif", heights.astype("i2"), extratags=place, compression="zlib")
z, y, x = np.mgrid[:7, :120, :160]
cells = sum((4 * (z - 3)) ** 2 + (y - row) ** 2 + (x - column) ** 2 < 600 for row, column in ((45, 50), (75, 115)))
counts = random.poisson(2 + 4 * cells).astype("u1") * 16
tifffile.imwrite(FOLDER.parent / "cells.tif", counts, imagej=True, metadata={"axes": "ZYX"}, compression="zlib")
