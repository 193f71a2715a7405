package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Missing;
import io.faltung.batch.internal.base.TableOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The pattern of a table's data, found in the file's first lines, and how well any line fits it.
 */
final class DataPattern {
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?i)(grand )?(totals?|sum|summe|gesamt|mean|average|avg|median|min(imum)?|max(imum)?|count|std\\w*|mittelwert)\\b.*");
  private static final Pattern DIGITS = Pattern.compile("-?\\d+([.,]\\d+)?");
  private static final int SAMPLE = 3000;
  private static final int LONGEST_PREAMBLE = 100_000;

  /** How well a line fits the data's pattern. */
  enum Fit {
    /** Blank, or a comment. */
    NOTHING,
    DATA,
    /** A row of data in which a cell is no number, or is missing. */
    FLAWED,
    /**
     * Numbers under a word where the data has none: a statistic, a setting, or a bad first cell.
     */
    LABELLED,
    /** Words over the columns of numbers. */
    HEADING,
    PROSE
  }

  final char delimiter;
  final Missing missing;
  final List<Line> sample;
  final SurestRun surest;

  /** The columns that have a number in most of the surest run's rows. */
  final int[] numeric;

  /** Where the cells end, if that is the same in every row of the surest run. */
  private final int @Nullable [] ends;

  /**
   * The form that the labels of the later rows share if they are places on an axis, such as 500nm;
   * or nothing.
   */
  private final String labelForm;

  DataPattern(Text text, TableOptions options, Missing missing) throws IOException {
    this.missing = missing;
    int skipped = Objects.requireNonNullElse(options.headerLines(), 0);
    List<Line> raw = firstLines(text, skipped);
    delimiter = Dialect.delimiter(raw.subList(Math.min(raw.size(), skipped), raw.size()), options);
    sample = Lines.split(raw, delimiter);
    List<Line> below =
        sample.stream().filter(line -> line.number() > skipped && line.filled() > 0).toList();
    SurestRun found = SurestRun.of(below, missing);
    if (found == null) {
      Line last = below.isEmpty() ? null : below.get(below.size() - 1);
      throw new IOException(
          last == null
              ? (raw.size() > skipped || skipped == 0
                  ? "the file is empty"
                  : "the table has no data below its header")
              : "no column holds numbers; line "
                  + last.number()
                  + " is '"
                  + Line.shorten(last.text())
                  + "'");
    }
    surest = found;
    List<String> forms =
        surest.kinds()[0] != Cell.WORD || surest.rows().size() < 8
            ? List.of()
            : surest.rows().stream()
                .skip(surest.rows().size() / 2)
                .map(row -> form(row.cell(0)))
                .distinct()
                .toList();
    labelForm =
        forms.size() == 1 && forms.get(0).matches("#[^#]+|[^#]+#[ \\[(]*[nµu]m[\\])]?")
            ? forms.get(0)
            : "";
    int[] filled =
        IntStream.range(0, surest.kinds().length)
            .map(
                column ->
                    surest.kinds()[column] != Cell.NUMBER
                        ? 0
                        : (int)
                            surest.rows().stream()
                                .filter(row -> row.start(column) < row.end(column))
                                .count())
            .toArray();
    int most = Arrays.stream(filled).max().orElseThrow();
    numeric =
        IntStream.range(0, filled.length).filter(column -> 2 * filled[column] > most).toArray();
    int[] first = ends(surest.rows().get(0));
    ends =
        delimiter == ' '
                && surest.rows().size() >= 3
                && surest.rows().stream().allMatch(row -> Arrays.equals(ends(row), first))
            ? first
            : null;
  }

  private static String form(String label) {
    return DIGITS.matcher(label).replaceAll("#");
  }

  private static int[] ends(Line row) {
    return IntStream.range(0, row.cells()).map(row::end).toArray();
  }

  /** Reads until enough lines look like data, by their share of digits. */
  private static List<Line> firstLines(Text text, int skipped) throws IOException {
    List<Line> raw = new ArrayList<>();
    try (Lines lines = text.lines()) {
      long characters = 0;
      // Wide rows show their pattern in fewer lines.
      for (int dataLines = 0;
          dataLines < SAMPLE
              && (characters < 1 << 18 || dataLines < 30)
              && raw.size() < skipped + (long) LONGEST_PREAMBLE; ) {
        Line line = lines.next();
        if (line == null) {
          break;
        }
        raw.add(line);
        boolean counts =
            raw.size() > skipped
                && !line.isComment()
                && line.text().chars().filter(Character::isDigit).count() * 8
                    > line.text().strip().length();
        dataLines += counts ? 1 : 0;
        characters += counts ? line.text().length() : 0;
      }
    }
    return raw;
  }

  /** Returns a record with its cells, cut at fixed places where spaces do not part them all. */
  Line cut(Line record) {
    if (record.cells() == 0
        && surest.kinds()[0] == Cell.WORD
        && record.text().matches("[#%][^\\s#%].*")) {
      // A label may start like a comment, as %O2 does.
      Line row = record.withCells(delimiter, true);
      if (row != null
          && row.cells() == surest.kinds().length
          && IntStream.of(numeric).allMatch(column -> kind(row, column) == Cell.NUMBER)) {
        return row;
      }
    }
    Line fields =
        ends == null || record.cells() == ends.length || record.cells() == 0
            ? null
            : record.withFields(ends);
    return fields == null ? record : fields;
  }

  /** Returns the kind of a cell; a gap beyond the line's end. */
  Cell kind(Line line, int column) {
    return Cell.of(line.cell(column), missing);
  }

  Fit fit(Line line) {
    return fit(line, column -> kind(line, column));
  }

  /**
   * Judges a line by what it has in the columns of numbers. The cases are, in turn: a word where
   * the data starts with a number or a date; words among the numbers; no number at all; and
   * numbers.
   */
  Fit fit(Line line, IntFunction<Cell> cells) {
    int filled = line.filled();
    if (filled == 0) {
      // pandas quotes the gaps of a single column, so that they are not blank lines.
      return surest.kinds().length == 1 && line.isQuoted(0) ? Fit.DATA : Fit.NOTHING;
    }
    int numbers = 0;
    int words = 0;
    for (int column : numeric) {
      Cell cell = cells.apply(column);
      numbers += cell == Cell.NUMBER ? 1 : 0;
      words += cell.isText() ? 1 : 0;
    }
    Cell[] kinds = surest.kinds();
    Cell first = cells.apply(0);
    boolean dated = kinds[0] == Cell.MOMENT && first == Cell.MOMENT;
    // A header may lack the names of a few last columns.
    boolean spansNumbers =
        line.cells() > numeric[numeric.length - 1]
            || (delimiter != ' ' && numbers == 0 && words >= Math.max(5, numeric.length / 2));
    if ((kinds[0] == Cell.MOMENT && first == Cell.WORD)
        || (numeric[0] == 0 && first.isText())
        || (first == Cell.WORD && words == 0 && isSummary(line))) {
      return !spansNumbers
          ? Fit.PROSE
          : numbers > words / 2 && numbers > 0
              ? Fit.LABELLED
              : isHeading(filled, words) ? Fit.HEADING : Fit.PROSE;
    }
    if (words > 0) {
      boolean fullWidth = line.cells() == kinds.length;
      return dated || (numbers > 0 && (fullWidth || numbers >= words))
          ? Fit.FLAWED
          : spansNumbers && isHeading(filled, words) ? Fit.HEADING : Fit.PROSE;
    }
    if (numbers == 0
        && !dated
        && first != Cell.NUMBER
        && (!spansNumbers
            || (filled == 1
                && first == Cell.WORD
                && line.cells() > 2
                && numeric[0] > 0
                && kinds[0] != Cell.WORD))) {
      return Fit.PROSE;
    }
    boolean longer = filled > kinds.length && cells.apply(filled - 1) == Cell.NUMBER;
    return longer || (delimiter == ' ' && !spansNumbers) ? Fit.FLAWED : Fit.DATA;
  }

  /** Tells whether a line's label is that of a statistic, or of another kind than the data's. */
  boolean isSummary(Line line) {
    String label = line.cell(0);
    return SUMMARY.matcher(label).matches()
        || (!labelForm.isEmpty() && !label.isEmpty() && !form(label).equals(labelForm));
  }

  /** Tells whether a line with so many filled cells and words could name the columns. */
  private boolean isHeading(int filled, int words) {
    return 2 * words >= numeric.length
        && filled >= Math.min(2, numeric.length)
        && (delimiter != ' ' || filled <= 3 * surest.kinds().length);
  }
}
