package io.faltung.batch.internal.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.array.Npy;
import io.faltung.batch.internal.array.NpyReader;
import io.faltung.batch.internal.audio.Sound;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Palettes;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.rows.Derived;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.KernelSpec;
import io.faltung.batch.internal.spec.Kind;
import io.faltung.batch.internal.spec.Settings;
import io.faltung.batch.internal.spec.Situation;
import io.faltung.batch.internal.spec.Spacing;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.internal.table.Matrices;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the numbers that an argument gives: inline, or in a file that is known by its content. */
public final class Inputs {

  private final TableOptions options;
  private final Limits limits;
  private final Consumer<String> warn;

  /** Creates a reader that says what it passes over. */
  public Inputs(TableOptions options, Limits limits, Consumer<String> warn) {
    this.options = options;
    this.limits = limits;
    this.warn = warn;
  }

  /**
   * Returns inline numbers, or those of an array, a picture, a recording or a text table.
   *
   * @throws IllegalArgumentException if the argument looks like neither numbers nor a file
   */
  public Numbers read(String argument) throws IOException {
    return read(argument, false);
  }

  /**
   * As {@link #read(String)}, but a TIFF, FITS or NIfTI of one band gives its values as they are,
   * as an array does.
   */
  Numbers readTaps(String argument) throws IOException {
    return read(argument, true);
  }

  private Numbers read(String argument, boolean asTaps) throws IOException {
    Numbers inline = Numbers.inline(argument);
    if (inline != null) {
      return inline;
    }
    if (argument.isBlank()
        || (Format.of(argument) == null
            && !argument.contains("/")
            && !Files.exists(Path.of(argument)))) {
      throw new IllegalArgumentException(
          "'" + argument + "' is not a file, and not numbers such as 1,2,3");
    }
    Format format = format(argument);
    try {
      if (format != null && (format.kind() == Kind.PICTURE || format.kind() == Kind.AUDIO)) {
        return samples(argument, format, asTaps).numbers;
      }
      Path path = Path.of(argument);
      if (format != null && format.kind() == Kind.ARRAY && Files.isRegularFile(path)) {
        limits.requireBytes(Files.size(path));
        return NpyReader.read(path);
      }
      byte[] bytes = limits.read(path);
      if (format != null && format.kind() == Kind.ARRAY
          || new Npy().recognizes(new String(bytes, 0, Math.min(6, bytes.length), ISO_8859_1))) {
        try (Output spool = Output.temporary()) {
          spool.write(bytes);
          return NpyReader.read(spool.written());
        }
      }
      return Matrices.read(
          bytes,
          Names.ending(argument),
          options,
          warning -> warn.accept(argument + ": warning: " + warning));
    } catch (IOException e) {
      throw e instanceof FileSystemException ? e : new IOException(argument, e);
    }
  }

  /** Returns the impulse response that a file holds, or null if it is no recording. */
  KernelSpec.@Nullable Response response(String argument) throws IOException {
    Format format = Numbers.inline(argument) == null ? format(argument) : null;
    if (format == null || format.kind() != Kind.AUDIO) {
      return null;
    }
    try {
      Whole whole = samples(argument, format, false);
      double[] frames = whole.numbers.reals();
      int count = whole.numbers.shape()[1];
      double[][] channels = new double[count][frames.length / count];
      for (int i = 0; i < frames.length; i++) {
        channels[i % count][i / count] = frames[i];
      }
      return new KernelSpec.Response(argument, whole.rate, channels);
    } catch (IOException e) {
      throw e instanceof FileSystemException ? e : new IOException(argument, e);
    }
  }

  /** A pipe can be read only once, so it goes by its name. */
  private static @Nullable Format format(String argument) throws IOException {
    Format shown =
        !argument.isBlank() && Files.isRegularFile(Path.of(argument))
            ? Formats.byContent(Path.of(argument), null)
            : null;
    return shown != null || Files.isRegularFile(Path.of(argument)) ? shown : Format.of(argument);
  }

  /** Returns how far apart a picture's rows and columns lie, if its file says. */
  Spacing spacing(String argument) throws IOException {
    Format format = Files.isRegularFile(Path.of(argument)) ? format(argument) : null;
    if (format == null || format.kind() != Kind.PICTURE || !format.has(Format.Trait.FLOATS)) {
      return Spacing.UNKNOWN;
    }
    Task task = task(argument, format);
    try (Source source = Formats.coder(format).read(task)) {
      return ((Picture) source.part(0).description()).origin().spacing(2);
    } finally {
      task.memory().release();
    }
  }

  /** Returns the colours and alpha of a picture, or null if the argument is none of grey or RGB. */
  public @Nullable Colours colours(String argument) throws IOException {
    Format format =
        Numbers.inline(argument) == null && Files.isRegularFile(Path.of(argument))
            ? format(argument)
            : null;
    if (format == null || format.kind() != Kind.PICTURE) {
      return null;
    }
    Task task = task(argument, format);
    try (Source source = Formats.coder(format).read(task)) {
      return Colours.of(source);
    } catch (IOException e) {
      throw new IOException(argument, e);
    } finally {
      task.memory().release();
    }
  }

  private Task task(String argument, Format format) {
    return new Task(
        Path.of(argument),
        format,
        Format.NPY,
        Situation.NONE,
        Settings.forReading(options, limits),
        1);
  }

  private record Whole(Numbers numbers, double rate) {}

  /**
   * A picture gives its mean colour, from 0 to 1, and 0 where it is clear. Its pages are a third
   * axis.
   */
  private Whole samples(String argument, Format format, boolean asTaps) throws IOException {
    Task task = task(argument, format);
    try (Source source = Formats.coder(format).read(task)) {
      Samples first = source.part(0);
      double count = source.declared() / (format.kind() == Kind.AUDIO ? 1 : first.rows().last());
      if (asTaps || format.kind() == Kind.AUDIO) {
        limits.requireTaps(count);
      } else {
        limits.requirePixels((long) count, 1);
      }
      if (first.description() instanceof Sound sound) {
        task.notes().forEach(note -> warn.accept(argument + ": " + note));
        return new Whole(
            Numbers.of(first.rows().shape(), first.rows().all(false).doubles, "f8"),
            (double) sound.rate());
      }
      Picture picture = (Picture) first.description();
      boolean plain =
          asTaps
              && picture.colour() == Picture.Colour.GREY
              && first.rows().last() == 1
              && format.has(Format.Trait.FLOATS);
      if (asTaps && !plain && picture.top(first.type()) != 1) {
        warn.accept(argument + ": its taps are its brightness, from 0 for black to 1 for white");
      }
      DoubleStream.Builder values = DoubleStream.builder();
      for (int page = 0; page < source.count(); page++) {
        if (!Arrays.equals(source.part(page).rows().shape(), first.rows().shape())) {
          throw new IOException("its pages differ in size");
        }
        Samples part = source.part(page);
        Arrays.stream(
                (plain ? part.scale().physical(part.rows()) : brightness(part)).all(false).doubles)
            .forEach(values);
      }
      int[] shape =
          IntStream.concat(
                  IntStream.of(source.count()).filter(pages -> pages > 1),
                  Arrays.stream(first.rows().shape(), 0, Math.max(2, first.axes().length)))
              .toArray();
      return new Whole(Numbers.of(shape, values.build().toArray(), "f8"), 0);
    } finally {
      task.memory().release();
    }
  }

  private static Rows brightness(Samples stored) {
    Samples samples =
        ((Picture) stored.description()).colour() == Picture.Colour.PALETTE
            ? Palettes.expand(stored)
            : stored;
    Picture picture = (Picture) samples.description();
    double top = picture.top(samples.type());
    int colours = Math.max(1, picture.colour().bands);
    return Derived.convert(
        samples.rows(),
        1,
        (in, from, out, to) -> {
          double mean =
              IntStream.range(from, from + colours).mapToDouble(in::get).average().orElseThrow()
                  / top;
          out.set(
              to,
              (picture.colour() == Picture.Colour.INVERTED_GREY ? 1 - mean : mean)
                  * (picture.alpha() < 0 ? 1 : in.get(from + picture.alpha()) / top));
        });
  }
}
