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
final class Block {
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?i)(grand )?(totals?|sum|summe|gesamt|mean|average|avg|median|min(imum)?|max(imum)?|count|std\\w*|mittelwert)\\b.*");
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
  final Anchor anchor;

  /** The columns that have a number in most of the anchor's rows. */
  final int[] core;

  /** Where the cells end, if that is the same in every row of the anchor. */
  private final int @Nullable [] ends;

  /** Whether nearly all rows have a label that starts with a digit, such as 500nm. */
  private final boolean numbered;

  Block(Text text, TableOptions options, Missing missing) throws IOException {
    this.missing = missing;
    int skipped = Objects.requireNonNullElse(options.headerLines(), 0);
    List<Line> raw = firstLines(text, skipped);
    delimiter = Dialect.delimiter(raw.subList(Math.min(raw.size(), skipped), raw.size()), options);
    sample = Lines.split(raw, delimiter);
    List<Line> below =
        sample.stream().filter(line -> line.number() > skipped && line.filled() > 0).toList();
    Anchor found = Anchor.of(below, missing);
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
    anchor = found;
    numbered =
        anchor.kinds()[0] == Cell.WORD
            && anchor.rows().size() >= 8
            && 4 * anchor.rows().stream().filter(row -> row.cell(0).matches("-?\\d.*")).count()
                >= 3L * anchor.rows().size();
    int[] filled =
        IntStream.range(0, anchor.kinds().length)
            .map(
                column ->
                    anchor.kinds()[column] != Cell.NUMBER
                        ? 0
                        : (int)
                            anchor.rows().stream()
                                .filter(row -> row.start(column) < row.end(column))
                                .count())
            .toArray();
    int most = Arrays.stream(filled).max().orElseThrow();
    core = IntStream.range(0, filled.length).filter(column -> 2 * filled[column] > most).toArray();
    int[] first = ends(anchor.rows().get(0));
    ends =
        delimiter == ' '
                && anchor.rows().size() >= 3
                && anchor.rows().stream().allMatch(row -> Arrays.equals(ends(row), first))
            ? first
            : null;
  }

  private static int[] ends(Line row) {
    return IntStream.range(0, row.cells()).map(row::end).toArray();
  }

  private static List<Line> firstLines(Text text, int skipped) throws IOException {
    List<Line> raw = new ArrayList<>();
    try (Lines lines = text.lines()) {
      long characters = 0;
      // Wide rows show their pattern in fewer lines.
      for (int numeric = 0;
          numeric < SAMPLE
              && (characters < 1 << 18 || numeric < 30)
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
        numeric += counts ? 1 : 0;
        characters += counts ? line.text().length() : 0;
      }
    }
    return raw;
  }

  /** Returns a record with its cells, cut at fixed places where spaces do not part them all. */
  Line cut(Line record) {
    if (record.cells() == 0
        && anchor.kinds()[0] == Cell.WORD
        && record.text().matches("[#%][^\\s#%].*")) {
      // A label may start like a comment, as %O2 does.
      Line row = record.withCells(delimiter, true);
      if (row != null
          && row.cells() == anchor.kinds().length
          && IntStream.of(core).allMatch(column -> kind(row, column) == Cell.NUMBER)) {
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

  Fit fit(Line line, IntFunction<Cell> cells) {
    int filled = line.filled();
    if (filled == 0) {
      // pandas quotes the gaps of a single column, so that they are not blank lines.
      return anchor.kinds().length == 1 && line.isQuoted(0) ? Fit.DATA : Fit.NOTHING;
    }
    int numbers = 0;
    int words = 0;
    for (int column : core) {
      Cell cell = cells.apply(column);
      numbers += cell == Cell.NUMBER ? 1 : 0;
      words += cell.isText() ? 1 : 0;
    }
    Cell[] kinds = anchor.kinds();
    Cell first = cells.apply(0);
    boolean dated = kinds[0] == Cell.MOMENT && first == Cell.MOMENT;
    // A header may lack the names of a few last columns.
    boolean wide =
        line.cells() > core[core.length - 1]
            || (delimiter != ' ' && numbers == 0 && words >= Math.max(5, core.length / 2));
    if ((kinds[0] == Cell.MOMENT && first == Cell.WORD)
        || (core[0] == 0 && first.isText())
        || (first == Cell.WORD && words == 0 && isSummary(line))) {
      return !wide
          ? Fit.PROSE
          : numbers > words / 2 && numbers > 0
              ? Fit.LABELLED
              : isHeading(filled, words) ? Fit.HEADING : Fit.PROSE;
    }
    if (words > 0) {
      boolean shaped = line.cells() == kinds.length;
      return dated || (numbers > 0 && (shaped || numbers >= words))
          ? Fit.FLAWED
          : wide && isHeading(filled, words) ? Fit.HEADING : Fit.PROSE;
    }
    if (numbers == 0
        && !dated
        && first != Cell.NUMBER
        && (!wide
            || (filled == 1
                && first == Cell.WORD
                && line.cells() > 2
                && core[0] > 0
                && kinds[0] != Cell.WORD))) {
      return Fit.PROSE;
    }
    boolean longer = filled > kinds.length && cells.apply(filled - 1) == Cell.NUMBER;
    return longer || (delimiter == ' ' && !wide) ? Fit.FLAWED : Fit.DATA;
  }

  /** Tells whether a line's label is that of a statistic, or of another kind than the data's. */
  boolean isSummary(Line line) {
    String label = line.cell(0);
    return SUMMARY.matcher(label).matches()
        || (numbered && !label.isEmpty() && label.chars().noneMatch(Character::isDigit));
  }

  private boolean isHeading(int filled, int words) {
    return 2 * words >= core.length
        && filled >= Math.min(2, core.length)
        && (delimiter != ' ' || filled <= 3 * anchor.kinds().length);
  }
}
