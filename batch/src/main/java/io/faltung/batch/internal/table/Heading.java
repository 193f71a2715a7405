package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Names;
import java.io.IOException;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's data starts, and what its columns are called.
 *
 * @param firstLine the number of the first line of data
 * @param names the line that names the columns, if one fits
 * @param units the line below that, if there is one
 * @param lines the text of the lines that head the data, which start a new run where they come
 *     again
 */
record Heading(long firstLine, @Nullable Line names, @Nullable Line units, Set<String> lines) {
  /**
   * Applies each {@link StartRule} and {@link NameRule}, and says which lines of numbers they pass
   * over.
   *
   * @param ofSignals whether the first row may be an axis, which a kernel's never is
   */
  static Heading of(Opening table, boolean ofSignals, Consumer<String> note) throws IOException {
    Integer given = table.options().headerLines();
    int first =
        table.rowsBefore(
            given != null ? given + 1L : table.pattern().surest.rows().get(0).number());
    for (StartRule rule : given != null ? new StartRule[0] : StartRule.values()) {
      int start = rule == StartRule.AXIS_ROW && !ofSignals ? first : rule.start(table, first);
      if (start > first && !table.rows().get(first).cell(0).isEmpty()) {
        note.accept(
            "the data is taken to start on line "
                + table.rows().get(start).number()
                + ", because "
                + rule.evidence
                + "; if line "
                + table.rows().get(first).number()
                + " is data, pass --header-lines "
                + (table.rows().get(first).number() - 1));
      }
      if (start > first && rule.findsNames()) {
        return namedBy(table.rows().get(start), table.rows().get(first));
      }
      first = start;
    }
    if (given == null) {
      noteNumbersAbove(table, first, note);
    }
    for (NameRule rule : NameRule.values()) {
      Heading found = rule.find(table, first);
      if (found != null) {
        return found;
      }
    }
    return new Heading(table.rows().get(first).number(), null, null, Set.of());
  }

  static Heading namedBy(Line data, Line names) {
    return new Heading(data.number(), names, null, Set.of(names.text().strip()));
  }

  private static void noteNumbersAbove(Opening table, int first, Consumer<String> note) {
    DataPattern pattern = table.pattern();
    for (int i = 0; i < first && pattern.numeric[0] == 0 && pattern.numeric.length > 1; i++) {
      Line line = table.rows().get(i);
      if (table.isData(i)
          && IntStream.of(pattern.numeric)
              .allMatch(column -> pattern.kind(line, column) == Cell.NUMBER)) {
        note.accept(
            "line "
                + line.number()
                + " looks like data, but stands above the header and is left as it is; see --header-lines");
        break;
      }
    }
    if (table.fits(first - 1, DataPattern.Fit.LABELLED)
        && table.fits(first - 2, DataPattern.Fit.HEADING)
        && table.rows().get(first - 1).cells() == table.width()
        && table.rows().get(first - 2).number() + 2 == table.rows().get(first).number()) {
      long line = table.rows().get(first - 1).number();
      note.accept(
          "line "
              + line
              + " has numbers, but is taken for part of the header and left as it is; if it is data, pass --header-lines "
              + (line - 1));
    }
  }

  String name(int column) {
    return names == null ? "" : names.cell(column);
  }

  String label(int column) {
    return name(column).isEmpty() ? "column " + (column + 1) : "'" + name(column) + "'";
  }

  String labels(IntStream columns) {
    return Names.some(columns.mapToObj(this::label).toList());
  }

  /** Returns the column with a name, in any letter case, or with a number from one. */
  int find(String name, int width, Text text) throws IOException {
    int[] matches = IntStream.range(0, width).filter(column -> name(column).equals(name)).toArray();
    if (matches.length == 0) {
      matches =
          IntStream.range(0, width)
              .filter(
                  column ->
                      folded(name(column)).equals(folded(name))
                          || String.valueOf(column + 1).equals(name.strip()))
              .toArray();
    }
    if (matches.length != 1) {
      throw new IOException(
          (matches.length == 0 ? "there is no column '" : "more than one column is called '")
              + name
              + "'; they are "
              + labels(IntStream.range(0, width))
              + ", or 1 to "
              + width
              + (text.charset().name().startsWith("UTF")
                  ? ""
                  : " (if the names look wrong, pass --encoding)"));
    }
    return matches[0];
  }

  /** Returns a name in the form in which names are compared. */
  private static String folded(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }
}
