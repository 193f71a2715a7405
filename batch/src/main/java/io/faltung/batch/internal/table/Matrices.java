package io.faltung.batch.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.base.Missing;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.Numbers;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.base.TableOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads a text file as a kernel or an operand. Each line is used, or understood, or named in a
 * message.
 */
public final class Matrices {
  /**
   * SExtractor's first line, which says whether the taps are divided by the sum of their
   * magnitudes.
   */
  private static final Pattern SEXTRACTOR = Pattern.compile("(?i)\\A\\s*CONV[ \\t]+(NO)?NORM\\b.*");

  /** The first line of a vips matrix: its width and height, and perhaps a divisor and an offset. */
  private static final Pattern VIPS =
      Pattern.compile(
          "\\A[ \\t]*(\\d{1,9})[ \\t]+(\\d{1,9})(?:[ \\t]+([-+.\\deE]+))?(?:[ \\t]+([-+.\\deE]+))?[ \\t]*(?=\\R)");

  private Matrices() {}

  /** Returns the numbers of a file with this ending. */
  public static Numbers read(
      byte[] bytes, String ending, TableOptions options, Consumer<String> warn) throws IOException {
    String text = new String(bytes, ISO_8859_1);
    Matcher sextractor = SEXTRACTOR.matcher(text);
    if (sextractor.lookingAt()) {
      Numbers taps = plain(below(sextractor, bytes), options, warn);
      return sextractor.group(1) != null
          ? taps
          : divided(taps, Arrays.stream(taps.reals()).map(Math::abs).sum());
    }
    Matcher vips = VIPS.matcher(text);
    if (options.headerLines() == null && vips.lookingAt()) {
      int width = Integer.parseInt(vips.group(1));
      List<String> rows = text.lines().skip(1).filter(line -> !line.isBlank()).toList();
      boolean fits =
          rows.size() == Integer.parseInt(vips.group(2))
              && rows.stream().allMatch(row -> row.strip().split("\\s+", -1).length == width);
      boolean mayBeTaps =
          vips.group().strip().split("\\s+", -1).length == width && !ending.matches("(?i)mat|con");
      if (fits && mayBeTaps) {
        throw new IOException(
            "line 1 may be numbers, or give the size of a vips matrix; pass --header-lines 0 for numbers, or end the file's name in .mat");
      } else if (fits) {
        if (vips.group(4) != null && Spelling.parse(vips.group(4)) != 0) {
          warn.accept("the offset of " + vips.group(4) + " on line 1 is not added");
        }
        double divisor = vips.group(3) == null ? 1 : Spelling.parse(vips.group(3));
        Numbers taps = plain(below(vips, bytes), options, warn);
        return divisor == 1 || divisor == 0 ? taps : divided(taps, divisor);
      }
    }
    return plain(bytes, options, warn);
  }

  /** Leaves the first line's break, so that the others keep their numbers. */
  private static byte[] below(Matcher firstLine, byte[] bytes) {
    return Arrays.copyOfRange(bytes, firstLine.end(), bytes.length);
  }

  private static Numbers divided(Numbers taps, double divisor) {
    return Numbers.of(
        taps.shape(), Arrays.stream(taps.reals()).map(tap -> tap / divisor).toArray(), "f8");
  }

  /** Returns all of a table's data, leaving out columns that are empty. */
  private static Numbers plain(byte[] bytes, TableOptions options, Consumer<String> warn)
      throws IOException {
    // No line of a kernel is an axis, however evenly it runs.
    Table table =
        new Table(
            Text.of(() -> new ByteArrayInputStream(bytes), options.encoding()),
            options,
            Marks.of(Missing.NONE),
            false);
    List<Row> rows = new ArrayList<>();
    table.walk((row, headed, paused) -> rows.add(row));
    if (options.headerLines() == null) {
      accountForOtherLines(table, rows);
    }
    table.notes.forEach(warn);
    return numbers(table, rows);
  }

  /** A line that is as wide as the data and mostly numbers is a row with a bad cell. */
  private static void accountForOtherLines(Table table, List<Row> rows) throws IOException {
    Set<Long> used = rows.stream().map(row -> row.line.number()).collect(Collectors.toSet());
    List<String> passed = new ArrayList<>();
    for (Line line : table.pattern.sample) {
      if (used.contains(line.number()) || line.filled() == 0) {
        continue;
      }
      int[] words =
          IntStream.range(0, line.cells())
              .filter(column -> table.pattern.kind(line, column).isText())
              .toArray();
      if (line.cells() == table.width
          && words.length > 0
          && 2 * words.length <= table.width
          && line.number() >= table.heading.firstLine() - 1) {
        throw new IOException(
            "line "
                + line.number()
                + ": '"
                + Line.shorten(line.cell(words[0]))
                + "' is not a number; mend it, or if the line is no data, start it with '# '");
      }
      if (line.number() < table.heading.firstLine()) {
        passed.add(line.number() + " ('" + Line.shorten(line.text().strip()) + "')");
      }
    }
    if (!passed.isEmpty() && table.notes.isEmpty()) {
      table.notes.add("passed over: line " + Names.some(passed));
    }
  }

  private static Numbers numbers(Table table, List<Row> rows) throws IOException {
    int[] columns =
        IntStream.range(0, table.width)
            .filter(
                c ->
                    rows.stream().anyMatch(row -> !row.line.cell(c).isEmpty())
                        || (c > 0 && c < rows.get(0).line.filled()))
            .toArray();
    List<String> cells = new ArrayList<>();
    for (Row row : rows) {
      if (row.line.cells() <= columns[columns.length - 1]) {
        throw table.wrongWidth(row.line);
      }
      for (int column : columns) {
        if (row.isBad(column)) {
          throw table.notANumber(row.line, column, false);
        }
        cells.add(
            Objects.requireNonNullElse(
                row.kinds[column] == Cell.GAP
                    ? null
                    : Spelling.canonical(row.line.cell(column), table.decimal),
                "NaN"));
      }
    }
    return Numbers.parse(new int[] {rows.size(), columns.length}, cells);
  }
}
