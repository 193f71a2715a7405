package io.faltung.batch.internal.job;

import io.faltung.batch.internal.array.NpyReader;
import io.faltung.batch.internal.base.Format;
import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.image.ImageFilter;
import io.faltung.batch.internal.table.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads the numbers that an argument gives: inline, or in a file. */
public final class Inputs {
  private Inputs() {}

  /**
   * Returns inline numbers, or those of a {@code .npy} file, a picture or a text table.
   *
   * @throws IllegalArgumentException if the argument looks like neither numbers nor a file
   */
  public static Numbers read(
      String argument, TableOptions options, Limits limits, Consumer<String> warn)
      throws IOException {
    Numbers inline = Numbers.inline(argument);
    if (inline != null) {
      return inline;
    }
    Format format = Format.of(argument);
    if (argument.isBlank()
        || (format == null && !argument.contains("/") && !Files.exists(Path.of(argument)))) {
      throw new IllegalArgumentException(
          "'" + argument + "' is not a file, and not numbers such as 1,2,3");
    }
    try {
      if (format != null && format.isImage()) {
        return ImageFilter.numbers(Path.of(argument), limits);
      }
      byte[] bytes = limits.read(Path.of(argument));
      if (format == Format.NPY
          || new String(bytes, 0, Math.min(6, bytes.length), StandardCharsets.ISO_8859_1)
              .equals("\u0093NUMPY")) {
        return NpyReader.read(bytes);
      }
      Table table = new Table(bytes, options);
      table.warnings().forEach(warning -> warn.accept(argument + ": warning: " + warning));
      return table.matrix();
    } catch (IOException e) {
      throw e instanceof FileSystemException ? e : new IOException(argument, e);
    }
  }
}
