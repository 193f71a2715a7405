package io.faltung.batch.internal.fits;

import io.faltung.batch.internal.base.Gzip;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.format.Coder;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Encoder;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Strips;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** FITS images. Headers, blanks, scaling and the units that are no images are carried over. */
public final class Fits implements Coder {
  /** Creates the reader and writer. */
  public Fits() {}

  @Override
  public boolean recognizes(String start) {
    return start.startsWith("SIMPLE  =");
  }

  @Override
  public Source read(Task task) throws IOException {
    return Source.open(
        Gzip.open(
            task.input(),
            task.settings().limits(),
            start -> recognizes(start.text(0, 16)) ? Long.MAX_VALUE : 0),
        file -> new FitsSource(file, task));
  }

  @Override
  public void write(Filtered source, Task task, Output out) throws IOException {
    if (!(source.stored() instanceof FitsSource fits)) {
      writeNew(source, task, out);
      return;
    }
    int next = 0;
    for (Hdu unit : fits.units) {
      boolean filtered = fits.chosen.contains(unit);
      if (!filtered) {
        Companions.write(fits, unit, source, task, out);
      }
      Header header = unit.header().copy();
      for (double left = filtered ? unit.header().count() : 0; left > 0; next++) {
        Samples samples = source.part(next);
        if (left == unit.header().count()) {
          update(header, samples, task);
          out.write(header.bytes());
        }
        writeValues(samples.rows(), samples, header, task, out);
        left -= fits.part(next).count();
      }
      pad(out);
    }
  }

  /** Writes any other picture as one image, whose slower axes are its pages and its bands. */
  private static void writeNew(Filtered source, Task task, Output out) throws IOException {
    Header header = new Header(List.of(Header.card("SIMPLE", "T", "")));
    int[] first = {};
    for (int i = 0; i < source.count(); i++) {
      Samples samples = source.part(i);
      int[] shape = samples.rows().shape();
      int bands = samples.rows().last();
      if (i == 0) {
        first = shape;
        int[] all =
            IntStream.concat(
                    IntStream.concat(
                        Arrays.stream(source.outer()),
                        IntStream.of(bands).filter(count -> count > 1)),
                    Arrays.stream(shape, 0, shape.length - 1))
                .toArray();
        header.set("BITPIX", 8);
        header.set("NAXIS", all.length);
        for (int axis = 1; axis <= all.length; axis++) {
          header.set("NAXIS" + axis, all[all.length - axis]);
        }
        retype(header, samples);
        out.write(header.bytes());
        ((Picture) samples.description()).warnOfBareSamples(task);
      } else if (!Arrays.equals(first, shape)) {
        throw new IOException("its pages differ in size, so no one image holds them; write a TIFF");
      }
      for (int band = 0; band < bands; band++) {
        writeValues(Derived.bands(samples.rows(), band), samples, header, task, out);
      }
    }
    pad(out);
  }

  private static void update(Header header, Samples samples, Task task) {
    int[] shape = samples.rows().shape();
    for (int axis : samples.axes()) {
      int number = shape.length - 1 - axis;
      header.set("NAXIS" + number, shape[axis]);
      if (samples.map(axis).moves()) {
        Coordinates.move(header, number, samples.map(axis), shape[axis], task);
      }
    }
    if (task.isAltered()) {
      header.addHistory("faltung filter " + task.settings().options().recipe());
      if (header.has("BMAJ") || header.text("CASAMBM").equals("T")) {
        task.note(
            "its values stay per the beam that its header gives, which is that of the unfiltered image");
      }
    }
    header.remove("CHECKSUM", "DATASUM", "DATAMIN", "DATAMAX");
    if (task.settings().type() != null
        || ((Picture) samples.description()).outcome() != Picture.Outcome.LEVELS) {
      retype(header, samples);
    } else {
      markBlank(header, samples);
    }
  }

  private static void retype(Header header, Samples samples) {
    NumberType type = samples.type();
    if (type == NumberType.INT24) {
      throw new IllegalArgumentException("int24 is for audio only; --type may be int32");
    }
    header.set("BITPIX", type.isFloat() ? -Math.max(32, type.bits()) : type.bits());
    header.remove("BZERO", "BSCALE", "BLANK");
    if (Hdu.zero(type) != 0) {
      header.set("BSCALE", 1);
      header.set("BZERO", Hdu.zero(type));
    }
    markBlank(header, samples);
  }

  private static void markBlank(Header header, Samples samples) {
    if (header.number("BITPIX", 0) > 0 && !Double.isNaN(samples.mark())) {
      header.set("BLANK", Math.rint(samples.mark() - Hdu.zero(samples.type())));
    }
  }

  private static void writeValues(Rows rows, Samples samples, Header header, Task task, Output out)
      throws IOException {
    NumberType type = samples.type();
    // Floats have no BLANK card, so their gaps are NaN unless the user has named the mark.
    boolean named =
        Arrays.stream(task.settings().gaps().missing().values())
            .anyMatch(value -> value == samples.mark());
    double mark = type.isFloat() && named ? samples.mark() : Hdu.blank(header, type);
    int size = Codec.bytes(type);
    Strips.write(
        rows,
        samples.single(),
        new Encoder(type, type.bits(), mark, task),
        size,
        ByteOrder.BIG_ENDIAN,
        task,
        Hdu.zero(type) == 0 ? out : inOffsetBinary(out, size));
  }

  /** Inverts the top bit of each number, of so many bytes, that is written. */
  private static OutputStream inOffsetBinary(Output out, int size) {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value});
      }

      @Override
      public void write(byte[] bytes, int from, int count) throws IOException {
        byte[] inverted = Arrays.copyOfRange(bytes, from, from + count);
        for (int i = Math.floorMod(-out.position(), size); i < count; i += size) {
          inverted[i] ^= Byte.MIN_VALUE;
        }
        out.write(inverted);
      }
    };
  }

  static void pad(Output out) throws IOException {
    out.write(new byte[(int) (Header.padded(out.position()) - out.position())]);
  }
}
