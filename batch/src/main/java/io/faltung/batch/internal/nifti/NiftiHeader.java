package io.faltung.batch.internal.nifti;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Scale;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Spacing;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All that stands before a NIfTI file's voxels. Fields that are not changed, and extensions, stay
 * as they are.
 */
final class NiftiHeader implements Picture.Origin {
  private static final int VERSION_1 = 348;
  private static final int VERSION_2 = 540;
  private static final int RGB = 128;
  private static final int RGBA = 2304;
  private static final Map<Integer, NumberType> TYPES =
      Map.of(
          2,
          NumberType.UINT8,
          4,
          NumberType.INT16,
          8,
          NumberType.INT32,
          16,
          NumberType.FLOAT32,
          64,
          NumberType.FLOAT64,
          256,
          NumberType.INT8,
          512,
          NumberType.UINT16,
          768,
          NumberType.UINT32,
          1024,
          NumberType.INT64,
          1280,
          NumberType.UINT64);

  /** The fields that we read or write, with the place and type of each in either version. */
  private enum Entry {
    DIM(40, NumberType.INT16, 16, NumberType.INT64),
    INTENT(68, NumberType.INT16, 504, NumberType.INT32),
    DATATYPE(70, NumberType.INT16, 12, NumberType.INT16),
    BITPIX(72, NumberType.INT16, 14, NumberType.INT16),
    PIXDIM(76, NumberType.FLOAT32, 104, NumberType.FLOAT64),
    VOX_OFFSET(108, NumberType.FLOAT32, 168, NumberType.INT64),
    /** The slope, and then the intercept. */
    SCALING(112, NumberType.FLOAT32, 176, NumberType.FLOAT64),
    UNITS(123, NumberType.INT8, 500, NumberType.INT32),
    /** The greatest and the least value to show. */
    DISPLAY_RANGE(124, NumberType.FLOAT32, 192, NumberType.FLOAT64),
    /** The order in which the slices were taken. */
    SLICE_CODE(122, NumberType.INT8, 496, NumberType.INT32),
    /** The codes of the quaternion and of the matrix. */
    FORM_CODES(252, NumberType.INT16, 344, NumberType.INT32),
    /** The quaternion's b, c and d, and then the offset's x, y and z. */
    QUATERNION(256, NumberType.FLOAT32, 352, NumberType.FLOAT64),
    /** Three rows of four. */
    MATRIX(280, NumberType.FLOAT32, 400, NumberType.FLOAT64);

    final int narrowAt;
    final NumberType narrow;
    final int wideAt;
    final NumberType wide;

    Entry(int narrowAt, NumberType narrow, int wideAt, NumberType wide) {
      this.narrowAt = narrowAt;
      this.narrow = narrow;
      this.wideAt = wideAt;
      this.wide = wide;
    }
  }

  private final byte[] bytes;
  private final ByteBuffer fields;
  private final boolean wide;

  private NiftiHeader(byte[] bytes) {
    this.bytes = bytes;
    fields =
        ByteBuffer.wrap(bytes)
            .order(bytes[0] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    wide = fields.getInt(0) == VERSION_2;
  }

  /** A file starts with the size of its header, in either byte order. */
  static boolean recognizes(String start) {
    return Stream.of("\\\1\0\0", "\0\0\1\\", "\u001c\2\0\0", "\0\0\2\u001c")
        .anyMatch(start::startsWith);
  }

  /**
   * Returns the length that the start of a file declares, at 16 bytes a voxel; 0 if it is no NIfTI.
   */
  static long mostBytes(FileBytes start) throws IOException {
    if (start.size() < VERSION_2 || !recognizes(start.text(0, 4))) {
      return 0;
    }
    NiftiHeader header = new NiftiHeader(start.bytes(0, VERSION_2));
    double voxels =
        IntStream.rangeClosed(1, (int) Math.min(7, header.get(Entry.DIM, 0)))
            .mapToDouble(axis -> header.get(Entry.DIM, axis))
            .reduce(1, (a, b) -> a * b);
    return (long) (header.get(Entry.VOX_OFFSET, 0) + 16 * voxels);
  }

  static NiftiHeader read(FileBytes file, Limits limits) throws IOException {
    if (!recognizes(file.text(0, 4))) {
      throw Picture.unknown(file.size());
    }
    int size = new NiftiHeader(file.bytes(0, 4)).wide ? VERSION_2 : VERSION_1;
    if (!file.text(Math.min(file.size(), size == VERSION_2 ? 4 : 344), 2).equals("n+")) {
      file.require(0, size);
      throw new IOException(
          "it is the header of an Analyze or NIfTI pair; save the volume as one .nii file");
    }
    long start =
        (long) Math.max(size + 4, new NiftiHeader(file.bytes(0, size)).get(Entry.VOX_OFFSET, 0));
    limits.requireBytes(start);
    NiftiHeader header = new NiftiHeader(file.bytes(0, start));
    int code = (int) header.get(Entry.DATATYPE, 0);
    if (!TYPES.containsKey(code) && code != RGB && code != RGBA) {
      throw new IOException(
          (code == 32 || code == 1792 || code == 2048
                  ? "complex voxels"
                  : "voxels of NIfTI's type " + code)
              + " cannot be read");
    }
    if (Math.floor(header.get(Entry.INTENT, 0) / 100) == 30) {
      throw new IOException("it is CIFTI, whose values lie on surfaces and not on a grid");
    }
    double rank = header.get(Entry.DIM, 0);
    if (rank < 1
        || rank > 7
        || IntStream.rangeClosed(1, (int) rank)
            .mapToDouble(axis -> header.get(Entry.DIM, axis))
            .anyMatch(length -> length < 1 || length > Integer.MAX_VALUE)) {
      throw new IOException("the NIfTI header does not give the length of each axis");
    }
    return header;
  }

  /** Returns a header with no orientation, for volumes of a shape, slowest axis first. */
  static NiftiHeader blank(int[] shape, Spacing spacing) throws IOException {
    if (shape.length > 7) {
      throw new IOException("NIfTI holds up to 7 axes, not " + shape.length);
    }
    boolean wide = Arrays.stream(shape).anyMatch(length -> length > Short.MAX_VALUE);
    int size = wide ? VERSION_2 : VERSION_1;
    byte[] bytes = new byte[size + 4];
    ByteBuffer.wrap(bytes)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(size)
        .put(wide ? 4 : 344, (wide ? "n+2\0\r\n\u001a\n" : "n+1\0").getBytes(ISO_8859_1));
    NiftiHeader header = new NiftiHeader(bytes);
    double[] metres = spacing.angular() ? new double[0] : spacing.steps();
    for (int axis = 0; axis < 8; axis++) {
      header.set(
          Entry.DIM,
          axis,
          axis == 0 ? shape.length : axis <= shape.length ? shape[shape.length - axis] : 1);
      header.set(
          Entry.PIXDIM,
          axis,
          axis > 0 && axis <= metres.length ? 1000 * metres[metres.length - axis] : 1);
    }
    header.set(Entry.UNITS, 0, metres.length > 0 ? 2 : 0);
    header.set(Entry.VOX_OFFSET, 0, bytes.length);
    return header;
  }

  private int place(Entry entry, int index) {
    return wide
        ? entry.wideAt + index * Codec.bytes(entry.wide)
        : entry.narrowAt + index * Codec.bytes(entry.narrow);
  }

  private double get(Entry entry, int index) {
    return Codec.get(wide ? entry.wide : entry.narrow, fields, place(entry, index));
  }

  private void set(Entry entry, int index, double value) {
    int at = place(entry, index);
    switch (wide ? entry.wide : entry.narrow) {
      case INT8 -> fields.put(at, (byte) value);
      case INT16 -> fields.putShort(at, (short) value);
      case INT32 -> fields.putInt(at, (int) value);
      case INT64 -> fields.putLong(at, (long) value);
      case FLOAT32 -> fields.putFloat(at, (float) value);
      default -> fields.putDouble(at, value);
    }
  }

  byte[] bytes() {
    return bytes;
  }

  ByteOrder order() {
    return fields.order();
  }

  /** Returns the lengths of the axes, slowest first, so that x is last. */
  int[] shape() {
    int rank = (int) get(Entry.DIM, 0);
    return IntStream.range(0, rank).map(axis -> (int) get(Entry.DIM, rank - axis)).toArray();
  }

  NumberType type() {
    return TYPES.getOrDefault((int) get(Entry.DATATYPE, 0), NumberType.UINT8);
  }

  int bands() {
    return get(Entry.DATATYPE, 0) == RGB ? 3 : get(Entry.DATATYPE, 0) == RGBA ? 4 : 1;
  }

  /** A slope of zero or NaN means that there is no scale. */
  Scale scale() {
    double slope = get(Entry.SCALING, 0);
    double intercept = get(Entry.SCALING, 1);
    return slope == 0 || !Double.isFinite(slope) || bands() > 1
        ? Scale.NONE
        : Scale.of(slope, Double.isFinite(intercept) ? intercept : 0);
  }

  /** Returns this for filtered volumes. */
  NiftiHeader updated(Samples samples, Task task) throws IOException {
    NiftiHeader header = new NiftiHeader(bytes.clone());
    int bands = samples.rows().last();
    NumberType type = samples.type();
    int code =
        bands == 1
            ? TYPES.entrySet().stream()
                .filter(known -> known.getValue() == type)
                .mapToInt(Map.Entry::getKey)
                .findFirst()
                .orElse(0)
            : type != NumberType.UINT8 ? 0 : bands == 3 ? RGB : bands == 4 ? RGBA : 0;
    if (code == 0) {
      throw new IOException(
          "NIfTI cannot hold "
              + Names.count(bands, "band")
              + " of "
              + type
              + "; pass another --type, or write a TIFF or .npy");
    }
    header.set(Entry.DATATYPE, 0, code);
    header.set(Entry.BITPIX, 0, bands * type.bits());
    if (samples.scale().isNone() && !scale().isNone()) {
      header.set(Entry.SCALING, 0, 1);
      header.set(Entry.SCALING, 1, 0);
    }
    header.move(samples, task);
    if (task.isAltered()) {
      header.set(Entry.DISPLAY_RANGE, 0, 0);
      header.set(Entry.DISPLAY_RANGE, 1, 0);
      header.forgetIntent((Picture) samples.description(), task);
    }
    return header;
  }

  /** Intents from 2 to 24 are statistics with a known law, which no filter keeps. */
  private void forgetIntent(Picture picture, Task task) {
    double intent = get(Entry.INTENT, 0);
    if ((intent >= 2 && intent <= 24)
        || (holdsLabels() && picture.outcome() != Picture.Outcome.LEVELS)) {
      task.note(
          "its header no longer calls the values "
              + (holdsLabels() ? "labels" : "a statistic with a known law"));
      set(Entry.INTENT, 0, 0);
    }
  }

  /** Gives the axes their new lengths, and keeps each voxel's place in the world. */
  private void move(Samples samples, Task task) throws IOException {
    int[] shape = samples.rows().shape();
    double[][] rotation = rotation();
    for (int axis = 0; axis < shape.length - 1; axis++) {
      AxisMap map = samples.map(-2 - axis);
      double shift = map.shift();
      if (axis >= get(Entry.DIM, 0)) {
        continue;
      }
      if (!wide && shape[shape.length - 2 - axis] > Short.MAX_VALUE) {
        throw new IOException(
            "NIfTI-1 cannot hold an axis of " + shape[shape.length - 2 - axis] + " voxels");
      }
      set(Entry.DIM, axis + 1, shape[shape.length - 2 - axis]);
      if (!map.moves()) {
        continue;
      }
      double length =
          shift * get(Entry.PIXDIM, axis + 1) * (axis == 2 && get(Entry.PIXDIM, 0) < 0 ? -1 : 1);
      for (int row = 0; row < 3; row++) {
        set(
            Entry.QUATERNION,
            3 + row,
            get(Entry.QUATERNION, 3 + row)
                + (get(Entry.FORM_CODES, 0) > 0 ? rotation[row][axis] * length : 0));
        set(
            Entry.MATRIX,
            4 * row + 3,
            get(Entry.MATRIX, 4 * row + 3) + get(Entry.MATRIX, 4 * row + axis) * shift);
        set(Entry.MATRIX, 4 * row + axis, get(Entry.MATRIX, 4 * row + axis) * map.step());
      }
      set(Entry.PIXDIM, axis + 1, get(Entry.PIXDIM, axis + 1) * map.step());
      if (get(Entry.SLICE_CODE, 0) != 0) {
        task.dropStale("its slice timing no longer fits, and is dropped");
        set(Entry.SLICE_CODE, 0, 0);
      }
    }
  }

  private double[][] rotation() {
    double b = get(Entry.QUATERNION, 0);
    double c = get(Entry.QUATERNION, 1);
    double d = get(Entry.QUATERNION, 2);
    double a = Math.sqrt(Math.max(0, 1 - b * b - c * c - d * d));
    return new double[][] {
      {a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c)},
      {2 * (b * c + a * d), a * a + c * c - b * b - d * d, 2 * (c * d - a * b)},
      {2 * (b * d - a * c), 2 * (c * d + a * b), a * a + d * d - b * b - c * c}
    };
  }

  @Override
  public List<String> meanings() {
    return List.of("NIfTI header and orientation");
  }

  /** A header that names no unit is taken to be in millimetres, as its users' tools take it. */
  @Override
  public Spacing spacing(int axes) {
    int unit = (int) get(Entry.UNITS, 0) & 7;
    return Spacing.of(
        unit == 1 ? "m" : unit == 3 ? "um" : "mm",
        IntStream.range(0, axes).mapToDouble(axis -> voxelLength(axes - 1 - axis)).toArray());
  }

  /** The matrix, where there is one, overrules the other account of a voxel's size. */
  private double voxelLength(int axis) {
    double length =
        Math.sqrt(
            IntStream.range(0, 3)
                .mapToDouble(row -> Math.pow(get(Entry.MATRIX, 4 * row + axis), 2))
                .sum());
    double declared = get(Entry.PIXDIM, axis + 1);
    return get(Entry.FORM_CODES, 1) > 0 && length > 0 && !(Math.abs(length / declared - 1) < 1e-5)
        ? length
        : declared;
  }

  @Override
  public boolean holdsLabels() {
    return get(Entry.INTENT, 0) == 1002 || get(Entry.INTENT, 0) == 1003;
  }

  @Override
  public boolean isVolume() {
    return true;
  }

  @Override
  public boolean holdsNumbers() {
    return true;
  }
}
