"""Makes small inputs in filters/, and in filters.txt what NumPy and SciPy give for each step, kernel and flag."""
import functools
import pathlib

import nibabel
import numpy as np
import tifffile
from astropy.io import fits
from PIL import Image, ImageOps
from scipy import ndimage, signal
from scipy.io import wavfile

HERE = pathlib.Path(__file__).parent
FOLDER = HERE / "filters"
RATE = 8000
random = np.random.default_rng(1)
lines = []


def case(name, flags, values, tolerance=1e-12):
    values = np.asarray(values, float)
    numbers = " ".join(f"{value:.15g}" for value in values.ravel())
    lines.append(f"{name} | {flags} | {tolerance:g} | {' '.join(map(str, values.shape))} | {numbers}")


def save(name, values):
    np.save(FOLDER / name, values)
    return values


def extended(values, kernel, mode="symmetric", **options):
    padded = np.pad(values, [(m // 2, (m - 1) // 2) for m in np.shape(kernel)], mode, **options)
    return signal.convolve(padded, kernel, "valid", "direct")


def disk(radius):
    y, x = np.ogrid[-radius : radius + 1, -radius : radius + 1]
    return x * x + y * y <= radius * radius


def picture_kernels():
    x = save("picture.npy", random.normal(size=(6, 7)).round(3))
    blur = ndimage.gaussian_filter(x, 1)
    lopsided = np.array([[1, 2, 3], [4, 5, 7]])
    for flags, values in {
        "identity": x,
        "box:3": ndimage.uniform_filter(x, 3),
        "box:1,3": ndimage.uniform_filter(x, (1, 3)),
        "gaussian:1": blur,
        "gaussian:0.5,1": ndimage.gaussian_filter(x, (0.5, 1)),
        "fwhm:2.5": ndimage.gaussian_filter(x, 2.5 / np.sqrt(8 * np.log(2))),
        "disk:2": extended(x, disk(2) / 13),
        "sharpen": x - ndimage.laplace(x),
        "unsharp:1": 2 * x - blur,
        "unsharp:1,0.5": 1.5 * x - 0.5 * blur,
        "sobel-x": ndimage.sobel(x, 1),
        "sobel-y": ndimage.sobel(x, 0),
        "laplacian": ndimage.laplace(x),
        "gaussian:1 --axes 0": ndimage.gaussian_filter1d(x, 1, 0),
        "gaussian:1 --axes -1 --threads 2": ndimage.gaussian_filter1d(x, 1, 1),
        "1,2,3;4,5,7 --axes 1,0": extended(x, lopsided.T),
        "1,2,3;4,5,7": extended(x, lopsided),
        "1,2,3;4,5,7 --normalize": extended(x, lopsided / 22),
        "1,2,3;4,5,7 --mode valid": signal.convolve(x, lopsided, "valid"),
        "1,2,3;4,5,7 --mode full --boundary zero": signal.convolve(x, lopsided),
        "1,2,3;4,5,7 --mode causal": signal.convolve(x, lopsided)[:6, :7],
        "1,2,3;4,5,7 --boundary nearest": extended(x, lopsided, "edge"),
        "1,2,3;4,5,7 --boundary mirror": extended(x, lopsided, "reflect"),
        "1,2,3;4,5,7 --boundary wrap": extended(x, lopsided, "wrap"),
        "1,2,3;4,5,7 --boundary constant:2.5": extended(x, lopsided, "constant", constant_values=2.5),
        "100 --type int16": np.rint(100 * x),
        "sobel-x --dilate box:3": ndimage.maximum_filter(ndimage.sobel(x, 1), 3),
    }.items():
        case("picture.npy", "--kernel " + flags, values)
    cross = ndimage.generate_binary_structure(2, 1)
    tall = np.array([[0, 1, 0], [0, 1, 0], [1, 1, 1], [0, 1, 0], [0, 1, 0]])
    for shape, mask in {"box:3": np.ones((3, 3)), "disk:2": disk(2), "cross:3": cross, "cross:5,3": tall}.items():
        grow = functools.partial(ndimage.grey_dilation, footprint=mask, mode="constant", cval=-np.inf)
        shrink = functools.partial(ndimage.grey_erosion, footprint=mask, mode="constant", cval=np.inf)
        for flag, values in dict(dilate=grow(x), erode=shrink(x), open=grow(shrink(x)), close=shrink(grow(x))).items():
            case("picture.npy", f"--{flag} {shape}", values)
        case("picture.npy", f"--top-hat {shape}", x - grow(shrink(x)))
    for flags, size, method in [
        ("4x3", (4, 3), Image.LANCZOS),
        ("14x,cubic", (14, 12), Image.BICUBIC),
        ("x3,linear", (4, 3), Image.BILINEAR),
        ("300%,nearest", (21, 18), Image.NEAREST),
        ("7X2,AREA", (7, 2), Image.BOX),
    ]:
        case("picture.npy", f"--resize {flags}", Image.fromarray(np.float32(x)).resize(size, method), 1e-6)
    case("picture.npy", "--dilate disk:2,1", ndimage.grey_dilation(x, footprint=tall, mode="constant", cval=-np.inf))
    mask = save("mask.npy", (random.random((6, 7)) > 0.15).astype(np.uint8))
    case("mask.npy", "--distance", ndimage.distance_transform_edt(mask))
    case("mask.npy", "--kernel -3 --kernel 1,1,1", extended(-3.0 * mask, np.ones((1, 3))))


def without_constant(taps):
    bell = signal.windows.hann(len(taps) + 2)[1:-1]
    return taps - taps.sum() * bell / bell.sum()


def signal_kernels():
    x = save("signal.npy", random.normal(size=40).round(3))
    for flags, taps in {
        "lowpass:10,15": signal.firwin(15, 10, fs=100),
        "lowpass:24": signal.firwin(55, 24, fs=100),
        "highpass:10,15": without_constant(signal.firwin(15, 10, fs=100, pass_zero=False)),
        "bandpass:10,30,15": without_constant(signal.firwin(15, (10, 30), fs=100, pass_zero=False)),
        "bandstop:10,30,15": signal.firwin(15, (10, 30), fs=100),
        "bandstop:20,32": signal.firwin(111, (20, 32), fs=100),
        "savgol:7,2": signal.savgol_coeffs(7, 2),
        "savgol:7,3,1": signal.savgol_coeffs(7, 3, 1),
        "savgol:7,3,2,0.5": signal.savgol_coeffs(7, 3, 2, 0.5),
    }.items():
        case("signal.npy", f"--kernel {flags} --sample-rate 100", extended(x, taps))
    case("signal.npy", f"--kernel box:3 --missing {x[5]} --skip-nan", mean_of_present(np.where(x == x[5], np.nan, x)))
    gappy = save("gappy.npy", np.where(np.arange(12) % 7 == 3, np.nan, x[:12]))
    case("gappy.npy", "--kernel box:3", np.where(np.isnan(gappy), np.nan, mean_of_present(gappy)))
    case("gappy.npy", "--kernel box:3 --no-keep-gaps", extended(gappy, np.ones(3) / 3))
    case("gappy.npy", "--kernel box:3 --skip-nan", mean_of_present(gappy))
    case("gappy.npy", "--dilate box:3 --skip-nan", ndimage.generic_filter(gappy, np.nanmax, 3))
    narrow, wide = signal.windows.gaussian(5, 0.7), signal.windows.gaussian(5, 2)
    difference = save("difference.npy", (narrow / narrow.sum() - wide / wide.sum()).astype(np.float32))
    case("gappy.npy", "--kernel @difference.npy --skip-nan", extended(gappy, difference.astype(float)))


def mean_of_present(values):
    return ndimage.generic_filter(values, np.nanmean, 3)


def single_precision():
    pressure = save("pressure.npy", (101325 + 50 * np.sin(np.arange(70) / 50)).astype(np.float32))
    slope = extended(pressure.astype(float), signal.savgol_coeffs(51, 3, 2))
    case("pressure.npy", "--kernel savgol:51,3,2", slope, 3e-7)
    y, x = np.ogrid[:8, :9]
    height = (3000 + 20 * np.sin(x / 40) * np.cos(y / 50)).astype(np.float32)
    tifffile.imwrite(FOLDER / "height.tif", height)
    curvature = ndimage.laplace(ndimage.gaussian_filter(height.astype(float), 2))
    case("height.tif", "--kernel gaussian:2 --kernel laplacian", curvature, 3e-7)


def pictures():
    stack = random.integers(0, 256, (5, 3, 4), np.uint8)
    tifffile.imwrite(FOLDER / "stack.tif", stack, photometric="minisblack")
    case("stack.tif", "--kernel box:3", ndimage.uniform_filter(stack / 1.0, (1, 3, 3)))
    case("stack.tif", "--kernel box:3 --stack", ndimage.uniform_filter(stack / 1.0, 3))
    light = np.where(stack <= 10, stack / 255 / 12.92, ((stack / 255 + 0.055) / 1.055) ** 2.4)
    stored = 255 * (1.055 * ndimage.uniform_filter(light, (1, 3, 3)) ** (1 / 2.4) - 0.055)
    case("stack.tif", "--kernel box:3 --linear-light", stored)
    labels = stack[0] % 4
    tifffile.imwrite(FOLDER / "labels.tif", labels, colormap=257 * random.integers(0, 256, (3, 256), np.uint16))
    case("labels.tif", "--dilate box:3 --palette indices", ndimage.maximum_filter(labels, 3))
    place = [(33550, "d", 3, (30, 20, 0)), (33922, "d", 6, (0, 0, 0, 500000, 4000000, 0))]
    tifffile.imwrite(FOLDER / "map.tif", random.integers(0, 256, (6, 7), np.uint8), extratags=place)


def tables():
    x = random.integers(10, 99, (6, 2)) / 10
    smooth = ndimage.uniform_filter1d(x, 3, 0)
    rows = "".join(f"{a};{b}\n".replace(".", ",") for a, b in x)
    (FOLDER / "table.csv").write_bytes(("1;2\nтепло;свет\n" + rows).encode("cp1251"))
    reading = "--kernel box:3 --delimiter semicolon --decimal comma --encoding windows-1251 --header-lines 2"
    case("table.csv", reading, smooth)
    case("table.csv", reading + " --columns свет", smooth[:, 1])
    (FOLDER / "sensors.log").write_text("name,level\n" + "".join(f"a,{a}\nb,{b}\n" for a, b in x))
    case("sensors.log", "--kernel box:3 --input-format csv --group-by name", smooth.T)


def audio():
    def sound(name, frames, channels, peak):
        samples = random.integers(-peak, peak, (frames, channels), np.int16)
        wavfile.write(FOLDER / name, RATE, samples)
        return samples.T / 32768

    def heard(name, flags, *channels):
        case(name, flags, np.rint(32768 * np.transpose(channels)), 1e-4)

    (mono,) = sound("mono.wav", 12, 1, 30000)
    left, right = sound("stereo.wav", 12, 2, 20000)
    (one,), two, four = sound("one.wav", 4, 1, 8000), sound("two.wav", 4, 2, 8000), sound("four.wav", 4, 4, 8000)
    by = np.convolve
    heard("stereo.wav", "--kernel @one.wav", by(left, one), by(right, one))
    heard("stereo.wav", "--kernel @one.wav --mode causal", by(left, one)[:12], by(right, one)[:12])
    heard("stereo.wav", "--kernel @two.wav", by(left, two[0]), by(right, two[1]))
    heard("mono.wav", "--kernel @two.wav", by(mono, two[0]), by(mono, two[1]))
    crossed = by(left, four[0]) + by(right, four[2]), by(left, four[1]) + by(right, four[3])
    heard("stereo.wav", "--kernel @four.wav", *crossed)
    heard("mono.wav", "--kernel lowpass:1000,5", by(mono, signal.firwin(5, 1000, fs=RATE), "same"))
    heard("mono.wav", "--kernel 3 --no-fit", np.clip(3 * mono, -1, 32767 / 32768))
    heard("mono.wav", "--kernel 3 --fit", mono / abs(mono).max())
    heard("mono.wav", "--kernel 3", mono / abs(mono).max())


def layouts():
    draw = np.random.default_rng(2)

    def tiff(name, dtype, shape, **options):
        values = draw.integers(0, 200, shape).astype(dtype) * dtype(1 if dtype == np.uint8 else 77)
        planes = options.get("planarconfig") == "separate"
        tifffile.imwrite(FOLDER / name, np.moveaxis(values, -1, 0) if planes else values, **options)
        case(name, "--kernel 1;2 --mode valid", 2.0 * values[:-1] + values[1:])

    tiff("tiles.tif", np.uint16, (17, 18), tile=(16, 16), compression="zlib", predictor=True)
    tiff("planes.tif", np.uint8, (5, 4, 3), photometric="rgb", planarconfig="separate", rowsperstrip=2)
    tiff("bands.tif", np.uint8, (4, 5, 3), photometric="rgb", compression="lzw", predictor=True)
    tiff("motorola.tif", np.int32, (5, 4), byteorder=">", bigtiff=True, compression="zlib", predictor=True)
    tiff("shuffled.tif", np.float64, (5, 4), byteorder=">", compression="zlib", predictor=True, rowsperstrip=3)
    tiff("shuffled-bands.tif", np.float32, (4, 3, 3), photometric="rgb", compression="lzma", predictor=True)
    grey = Image.fromarray(draw.integers(0, 256, (3, 4), np.uint8))
    for turn in range(2, 9):
        exif = Image.Exif()
        exif[274] = turn
        grey.save(FOLDER / f"turn-{turn}.png", exif=exif)
        case(f"turn-{turn}.png", "--kernel identity", ImageOps.exif_transpose(Image.open(FOLDER / f"turn-{turn}.png")))
    palette = Image.fromarray(draw.integers(0, 256, (3, 5, 3), np.uint8)).quantize(7)
    for name in "palette.png", "palette.gif", "palette.bmp":
        palette.save(FOLDER / name)
        case(name, "--kernel box:3", ndimage.uniform_filter(np.asarray(palette.convert("RGB"), float), (3, 3, 1)))
    rgba = draw.integers(1, 256, (3, 4, 4), np.uint8)
    Image.fromarray(rgba).save(FOLDER / "alpha.png")
    alpha = ndimage.uniform_filter(rgba[..., 3:] / 1.0, (3, 3, 1))
    colour = ndimage.uniform_filter(rgba[..., :3] * (rgba[..., 3:] / 1.0), (3, 3, 1)) / alpha
    case("alpha.png", "--kernel box:3", np.dstack([colour, alpha]))
    hyper = draw.integers(0, 256, (3, 2, 3, 4), np.uint8)
    tifffile.imwrite(FOLDER / "hyper.tif", hyper, imagej=True, metadata={"axes": "ZCYX"})
    case("hyper.tif", "--kernel box:3 --stack", ndimage.uniform_filter(hyper / 1.0, (3, 1, 3, 3)))
    holes = save("holes.npy", np.array([1, np.nan, 0, 2, 3]))
    case("holes.npy", "--distance", holes * 0 + [2, 1, 0, 1, 2])
    case("holes.npy", "--distance --skip-nan", [2, 1, 0, 1, 2])


def imaging():
    x = np.load(FOLDER / "picture.npy")
    case("picture.npy", "--gradient 1", ndimage.gaussian_gradient_magnitude(x, 1))
    case("picture.npy", "--kernel dog:1,2", ndimage.gaussian_filter(x, 1) - ndimage.gaussian_filter(x, 2))
    case("picture.npy", "--kernel log:1", ndimage.gaussian_laplace(x, 1), 1e-3)
    case("picture.npy", "--kernel 1,2,3 --anchor 0,0 --boundary zero", signal.lfilter([1, 2, 3], 1, x))
    down, across = np.mgrid[-4:5, -4:5]
    wave = np.exp(-(down**2 + across**2) / 2) * np.cos(2 * np.pi * across / 4)
    case("picture.npy", "--kernel gabor:1,0,4", extended(x, wave))
    psf = np.fft.fft2(np.roll(np.pad([[0.25, 0.5, 0.25]], ((0, 5), (0, 4))), -1, 1))
    restored = np.fft.ifft2(np.fft.fft2(x) * 1.05 * psf.conj() / (abs(psf) ** 2 + 0.05)).real
    case("picture.npy", "--wiener 1,2,1 --balance 0.05 --boundary wrap", restored, 1e-9)
    counts = save("counts.npy", np.arange(9.0) ** 2 % 7 + 1)
    scene = np.ones(9)
    for _ in range(3):
        blur = functools.partial(ndimage.convolve, weights=[0.25, 0.5, 0.25], mode="wrap")
        scene = scene * blur(counts / blur(scene))
    case("counts.npy", "--deconvolve 1,2,1 --iterations 3 --boundary wrap", scene, 1e-9)
    save("tone.npy", np.sin(np.arange(400) * 0.1) * np.hanning(400))
    half = np.arange(0, 400, 2)
    case("tone.npy", "--resample 50 --sample-rate 100", np.sin(half * 0.1) * np.hanning(400)[half], 1e-4)
    tone, band = np.load(FOLDER / "tone.npy"), signal.butter(3, [1, 9], "bandpass", output="sos", fs=100)
    case("tone.npy", "--butterworth 3,band,1,9 --sample-rate 100", signal.sosfiltfilt(band, tone), 1e-10)
    case(
        "tone.npy",
        "--notch 2 --sample-rate 100 --mode causal",
        signal.lfilter(*signal.iirnotch(2, 30, 100), tone),
        1e-10,
    )
    rows, low = tone.reshape(4, 100), signal.butter(2, 20, output="sos", fs=100)
    save("tones.npy", rows)
    case("tones.npy", "--butterworth 2,low,20 --sample-rate 100 --axes 1", signal.sosfiltfilt(low, rows), 1e-10)


def meanings():
    draw = np.random.default_rng(3)
    coast = draw.normal(size=(5, 6)).round(3)
    coast[:2, :3] = np.nan
    sea = np.isnan(save("coast.npy", coast))
    for flags, boundary, cut in ("box:3", "reflect", np.s_[:]), ("box:3 --mode valid", "constant", np.s_[1:-1, 1:-1]):
        land = ndimage.uniform_filter(1.0 - sea, 3, mode=boundary)
        mean = ndimage.uniform_filter(np.nan_to_num(coast), 3, mode=boundary) / np.maximum(land, 1e-9)
        case("coast.npy", f"--keep-gaps --strict --kernel {flags}", np.where(sea, np.nan, mean)[cut])
    spectra = draw.integers(0, 99, (3, 7))
    rows = [f"{name},{','.join(map(str, row))}\n" for name, row in zip("abc", spectra)]
    (FOLDER / "spectra.csv").write_text("name,400,405,410,415,420,425,430\n" + "".join(rows))
    case("spectra.csv", "--kernel box:3 --along rows", ndimage.uniform_filter1d(spectra / 1.0, 3, 1))

    affine = np.array([[0, -2, 0, 10], [1.5, 0, 0, -20], [0, 0, -3, 5], [0, 0, 0, 1]])
    for name, kind in ("brain.nii.gz", nibabel.Nifti1Image), ("brain.nii", nibabel.Nifti2Image):
        brain = kind(draw.normal(100, 20, (4, 5, 3, 2)), affine, dtype=np.int16)
        brain.set_qform(affine, 1)
        brain.to_filename(FOLDER / name)
        voxels = nibabel.load(FOLDER / name).get_fdata()
        case(name, "--kernel gaussian:3mm", ndimage.gaussian_filter(voxels, (2, 1.5, 1, 0)).T)

    sky = draw.normal(100, 20, (9, 7)).astype(np.float32)
    sky[2, 3] = np.nan
    counts = draw.integers(0, 9999, (9, 7)).astype(np.int16)
    packed = [
        fits.CompImageHDU(sky, name="DITHERED", quantize_method=2, dither_seed=77, tile_shape=(4, 5)),
        fits.CompImageHDU(sky, name="WHOLE", compression_type="GZIP_2", quantize_level=0),
        fits.CompImageHDU(counts, name="HAAR", compression_type="HCOMPRESS_1", tile_shape=(9, 7)),
        fits.CompImageHDU(counts % 3, name="DQ", compression_type="PLIO_1"),
    ]
    fits.HDUList([fits.PrimaryHDU(), *packed]).writeto(FOLDER / "sky.fits.fz", overwrite=True)
    images = {hdu.name: hdu.data for hdu in fits.open(FOLDER / "sky.fits.fz")[1:]}
    case("sky.fits.fz", "--kernel identity", list(images.values())[:3])
    case("sky.fits.fz", "--kernel identity --hdu dq", images["DQ"])
    header = fits.Header({"CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CDELT1": -1 / 1800, "CDELT2": 1 / 1800})
    fits.writeto(FOLDER / "sky.fits.gz", counts, header, overwrite=True)
    case("sky.fits.gz", "--kernel gaussian:3arcsec", ndimage.gaussian_filter(counts / 1.0, 1.5))


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for make in picture_kernels, signal_kernels, single_precision, pictures, tables, audio, layouts, imaging, meanings:
        make()
    (HERE / "filters.txt").write_text("\n".join(lines) + "\n")
