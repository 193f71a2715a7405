package io.faltung.batch.cli;

import io.faltung.batch.internal.base.Limits;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.job.Inputs;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code faltung convolve} and {@code match} read their files. */
final class ReadingOptions {
  @Option(
      names = "--delimiter",
      paramLabel = "D",
      description =
          "What parts a table's cells: comma, semicolon, tab, space, none, or a character.")
  private @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "A table's decimal mark: point or comma.")
  private @Nullable String decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "A table's character set, such as windows-1251.")
  private @Nullable String encoding;

  @Option(
      names = "--header-lines",
      paramLabel = "N",
      description = "How many lines stand above a table's data.")
  private @Nullable Integer headerLines;

  @Option(
      names = "--max-pixels",
      paramLabel = "N",
      description = "Refuse larger pictures (default: 500,000,000).")
  private long pixels = Limits.DEFAULT.pixels();

  @Option(
      names = "--max-kernel",
      paramLabel = "N",
      description = "Refuse pictures and recordings of more samples (default: 16,777,216).")
  private long taps = Limits.DEFAULT.taps();

  @Option(
      names = "--max-bytes",
      paramLabel = "N",
      description = "Refuse larger files (default: 2,000,000,000).")
  private long bytes = Limits.DEFAULT.bytes();

  Inputs inputs(Consumer<String> warn) {
    TableOptions table =
        new TableOptions(
            delimiter == null ? null : Names.delimiter(delimiter),
            decimal == null ? null : Names.decimal(decimal),
            encoding == null ? null : Names.charset(encoding).name(),
            headerLines,
            List.of(),
            null,
            false);
    return new Inputs(table, new Limits(pixels, taps, bytes), warn);
  }
}
