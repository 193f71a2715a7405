#!/usr/bin/env python3
"""Draws the sample picture, signal and recordings beside this script, with NumPy, SciPy and Pillow."""
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage
from scipy.io import wavfile

HERE = Path(__file__).parent
rng = np.random.default_rng(1)

y, x = np.mgrid[:160, :240]
picture = Image.fromarray(np.dstack([40 + x * 0.6, 70 + y * 0.8, 200 - x * 0.4]).astype(np.uint8))
draw = ImageDraw.Draw(picture)
draw.ellipse((20, 20, 100, 100), fill=(250, 210, 60))
draw.polygon([(110, 140), (165, 30), (220, 140)], fill=(190, 40, 50))
for i in range(8):
    draw.line((20 + 10 * i, 115, 20 + 10 * i, 148), fill="white", width=1 + i // 2)
for left, top in rng.integers(0, (240, 160), (60, 2)).tolist():
    draw.rectangle((left, top, left + 1, top + 1), fill="white")
picture.save(HERE / "sample.png")
picture.save(HERE / "sample.jpg", quality=90)

time = np.arange(200) / 100
level = np.sin(2 * np.pi * time) + rng.normal(0, 0.2, 200)
rows = [f"{t:.2f},{'' if i == 50 else f'{v:.4f}'},A" for i, (t, v) in enumerate(zip(time, level))]
(HERE / "sample.csv").write_text("\n".join(["time,level,sensor", *rows, ""]))

n = np.arange(2000)
wavfile.write(HERE / "sample.wav", 8000, (20000 * np.sin(n * n / 2000)).astype(np.int16))
wavfile.write(HERE / "hall.wav", 8000, (rng.normal(0, 0.2, 800) * np.exp(-n[:800] / 150)).astype(np.float32))

# Fixtures for the tests: SciPy's blur, rounded, and pictures that ImageIO cannot write.
grey = rng.integers(0, 256, (60, 80), np.uint8)
Image.fromarray(grey).save(HERE / "noise.png")
Image.fromarray(np.rint(ndimage.gaussian_filter(grey.astype(float), 2.5)).astype(np.uint8)).save(
    HERE / "noise-blurred.png"
)
Image.new("CMYK", (16, 16), (255, 0, 255, 55)).save(HERE / "cmyk.jpg", quality=100)
floats = np.array([[-1234.5, 0.25], [7e9, 3]], np.float32)
Image.fromarray(floats).save(HERE / "floats.tif", compression="tiff_adobe_deflate", tiffinfo={317: 3})
