package io.faltung.batch.internal.table;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rules that say what a table's columns are called. The first that finds names decides. */
enum NameRule {
  /** A well log in LAS names its curves a line each, in a section of their own. */
  CURVES {
    @Override
    @Nullable Heading find(Opening table, int first) {
      Line data = table.rows().get(first);
      if (first == 0 || !table.rows().get(first - 1).text().startsWith(LOG_DATA)) {
        return null;
      }
      List<Line> curves =
          table.rows().stream()
              .dropWhile(line -> !line.text().startsWith("~C"))
              .skip(1)
              .takeWhile(line -> !line.text().startsWith("~"))
              .toList();
      String text =
          curves.stream()
              .map(line -> line.text().strip().split("[.\\s]", -1)[0])
              .collect(Collectors.joining(","));
      return new Heading(
          data.number(),
          curves.size() == table.width()
              ? new Line(curves.get(0).number(), text, "", new int[0]).withCells(',', false)
              : null,
          null,
          Set.of(LOG_DATA));
    }
  },

  /** R writes no name over its row names, so its header is one cell short. */
  ROW_NAMES {
    @Override
    @Nullable Heading find(Opening table, int first) {
      DataPattern pattern = table.pattern();
      int width = table.width();
      Line data = table.rows().get(first);
      Line line = table.rows().get(Math.max(0, first - 1));
      boolean holds =
          first > 0
              && width > 1
              && line.cells() == width - 1
              && (data.isQuoted(0)
                  || data.cell(0).equals("1")
                  || (pattern.numeric[0] > 0 && !ColumnName.AXIS.fits(line.cell(0))))
              && IntStream.range(0, width - 1)
                  .allMatch(
                      column ->
                          pattern.kind(line, column) == Cell.WORD
                              && (line.isQuoted(column) || width > 2));
      return holds
          ? Heading.namedBy(
              data,
              new Line(
                  line.number(),
                  line.text(),
                  line.ending(),
                  IntStream.concat(IntStream.of(0, 0), IntStream.of(line.spans())).toArray()))
          : null;
    }
  },

  /**
   * A full line of words stands above summaries, or above notes that are on only a few of the
   * columns.
   */
  ABOVE_NOTES {
    @Override
    @Nullable Heading find(Opening table, int first) {
      int width = table.width();
      Heading nearest = HEADER.find(table, first);
      if (width <= 2
          || table.pattern().delimiter == ' '
          || (nearest != null
              && !table.fits(first - 1, DataPattern.Fit.LABELLED)
              && 2
                      * IntStream.range(0, width)
                          .filter(column -> !nearest.name(column).isEmpty())
                          .count()
                  > width)) {
        return null;
      }
      for (int i = first - 1;
          i >= Math.max(0, first - 2 * MOST_LINES) && table.rows().get(i).cells() == width;
          i--) {
        Line line = table.rows().get(i);
        if (IntStream.range(0, width)
            .allMatch(column -> table.pattern().kind(line, column) == Cell.WORD)) {
          return Heading.namedBy(table.rows().get(first), line);
        }
      }
      return null;
    }
  },

  /**
   * The lines just above the data are as wide as it is. The first with words has the names, and the
   * next the units.
   */
  HEADER {
    @Override
    @Nullable Heading find(Opening table, int first) {
      DataPattern pattern = table.pattern();
      List<Line> above = linesOfHeader(table, first);
      if (above.isEmpty()) {
        return null;
      }
      List<Line> worded =
          above.stream()
              .dropWhile(line -> above.size() > 1 && pattern.fit(line) != DataPattern.Fit.HEADING)
              .toList();
      Line names = worded.isEmpty() ? above.get(above.size() - 1) : worded.get(0);
      long start = table.rows().get(first).number();
      if (pattern.fit(names) == DataPattern.Fit.LABELLED
          && table.width() == 2
          && table.options().headerLines() == null) {
        // A word and a number are a setting.
        return new Heading(start, null, null, Set.of());
      }
      Set<String> texts =
          above.stream()
              .filter(line -> pattern.fit(line) != DataPattern.Fit.DATA)
              .map(line -> line.text().strip())
              .collect(Collectors.toSet());
      boolean aligned = pattern.delimiter != ' ' || names.cells() == table.width();
      return new Heading(
          start,
          aligned ? names : null,
          aligned && worded.size() > 1 ? worded.get(1) : null,
          texts);
    }
  },

  /**
   * Loggers and NumPy write the names as the last comment, or as the last but one if that has their
   * units.
   */
  COMMENT {
    @Override
    @Nullable Heading find(Opening table, int first) {
      long start = table.rows().get(first).number();
      List<Line> worded =
          table.all().stream()
              .filter(
                  line ->
                      line.number() < start && line.text().chars().anyMatch(Character::isLetter))
              .toList();
      Line last = cellsOfComment(table, worded, 1);
      Line before = cellsOfComment(table, worded, 2);
      if (last == null) {
        return null;
      }
      boolean units =
          before != null
              && 2
                      * IntStream.range(0, table.width())
                          .filter(column -> UNIT.matcher(last.cell(column)).matches())
                          .count()
                  > table.width();
      return new Heading(start, units ? before : last, units ? last : null, Set.of());
    }
  };

  /** What the line above a well log's data starts with. */
  static final String LOG_DATA = "~A";

  private static final int MOST_LINES = 5;
  private static final Pattern UNIT =
      Pattern.compile(
          ".*[/%°\\[(].*|-|deg\\w*|yr|mo|dy|hr|mn|min|sec|[kmµunc]?(m|s|V|A|Hz|g|W)|[hk]?Pa|K|ft|n?mi");

  /** Returns the heading above the first row of data, or null if this rule does not hold. */
  abstract @Nullable Heading find(Opening table, int first);

  /** Returns the adjoining lines above the data that fit it; the nearest need only be as wide. */
  private static List<Line> linesOfHeader(Opening table, int first) {
    Deque<Line> above = new ArrayDeque<>();
    for (int i = first - 1; i >= 0 && above.size() < MOST_LINES; i--) {
      Line line = table.rows().get(i);
      Line next = above.peek();
      boolean belongs =
          next == null
              ? table.fits(i, DataPattern.Fit.HEADING)
                  || (line.cells() >= table.width()
                      && (table.options().headerLines() != null
                          || !table.fits(i, DataPattern.Fit.PROSE)))
              : table.fits(i, DataPattern.Fit.HEADING)
                  && line.number() + 1 >= next.number()
                  && table.width() > 1
                  && line.filled() >= next.filled() - 1
                  && line.filled()
                      <= Math.max(next.filled(), table.pattern().surest.rows().get(0).filled()) + 1;
      if (!belongs) {
        break;
      }
      above.push(line);
    }
    return List.copyOf(above);
  }

  /**
   * Returns the cells of the last so-manyth line, if it is a comment with one for each column,
   * perhaps after a label.
   */
  private static @Nullable Line cellsOfComment(Opening table, List<Line> lines, int back) {
    Line line = back > lines.size() ? null : lines.get(lines.size() - back);
    if (line == null || !line.isComment()) {
      return null;
    }
    Line cells =
        new Line(
                line.number(),
                line.text().replaceFirst("^\\s*(#+|%|//)(?![,;\\t])( ?(?i:col|field)\\w*:)?", ""),
                "",
                new int[0])
            .withCells(table.pattern().delimiter, false);
    int width = table.width();
    return cells != null
            && cells.filled() <= width
            && cells.cells() >= width
            && (width > 1 || !cells.cell(0).contains(" "))
        ? cells
        : null;
  }
}
