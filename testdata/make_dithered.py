"""Writes dithered.fits.fz, whose two tiles each outlast the table of random numbers, and its first column.

It needs astropy, which also decodes the column.
"""
from pathlib import Path

import numpy as np
from astropy.io import fits

HERE = Path(__file__).parent
sky = np.random.default_rng(1).normal(100, 1, (240, 100)).astype("f4")
fits.CompImageHDU(sky, tile_shape=(120, 100), quantize_level=0.5, quantize_method=1, dither_seed=77).writeto(
    HERE / "dithered.fits.fz", overwrite=True
)
np.savetxt(HERE / "dithered.txt", fits.getdata(HERE / "dithered.fits.fz")[:, 0], "%.9g")
