package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Spelling;
import java.io.IOException;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Chooses the columns of a table to filter. */
final class Columns {
  private static final Pattern AXIS =
      Pattern.compile(
          "(?i)(t|n|i|#|no|nr|id|idx|index|row|samples?|frame|step|tick|epoch|ms|s|secs?|seconds|millis|micros|year|day|month|date|datetime|ts|zeit|datum|temps|tiempo|elapsed|unnamed: 0)(\\s*[(\\[/].*|[_ ](s|ms|us|ns|sec|no|index|id))?\\.?|time(stamp)?([^a-z].*)?|.*[_ ](id|index|timestamp)|(unix|utc|elapsed|epoch|date)[_ ]?time.*");

  private Columns() {}

  /** Returns the columns named or numbered; a name may be in any letter case. */
  static int[] named(Table table, List<String> wanted) throws IOException {
    Set<Integer> chosen = new TreeSet<>();
    for (String name : wanted) {
      int[] matches =
          IntStream.range(0, table.numeric.length)
              .filter(c -> table.name(c).equals(name))
              .toArray();
      if (matches.length == 0) {
        matches =
            IntStream.range(0, table.numeric.length)
                .filter(
                    c ->
                        loose(table.name(c)).equals(loose(name))
                            || String.valueOf(c + 1).equals(name.strip()))
                .toArray();
      }
      if (matches.length != 1) {
        throw new IOException(
            (matches.length == 0 ? "there is no column '" : "more than one column is called '")
                + name
                + "'; they are "
                + labels(table, IntStream.range(0, table.numeric.length))
                + ", or 1 to "
                + table.numeric.length
                + (table.text.charset().name().startsWith("UTF")
                    ? ""
                    : " (if the names look wrong, pass --encoding)"));
      }
      chosen.add(matches[0]);
    }
    return chosen.stream().mapToInt(Integer::intValue).toArray();
  }

  private static String loose(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }

  /** Returns the numeric columns, less any time, index or code. */
  static int[] signals(Table table) throws IOException {
    int[] numeric =
        IntStream.range(0, table.numeric.length).filter(c -> table.numeric[c]).toArray();
    if (numeric.length == 0) {
      throw new IOException("no column holds mostly numbers; name one with --columns");
    }
    int[] signals =
        Arrays.stream(numeric)
            .filter(
                c ->
                    !AXIS.matcher(table.name(c)).matches()
                        && !isCode(table, c)
                        && !(c == numeric[0] && counts(table, c)))
            .toArray();
    return signals.length > 0 ? signals : new int[] {numeric[numeric.length - 1]};
  }

  private static boolean isCode(Table table, int column) {
    return table.data.stream().allMatch(row -> row.cell(column).matches("\\d*"))
        && table.data.stream().anyMatch(row -> row.cell(column).matches("0\\d{3,}"));
  }

  /**
   * A first column that rises evenly is an axis. A name that does not say so needs more rows to
   * show it.
   */
  private static boolean counts(Table table, int column) {
    double[] values =
        table.data.stream()
            .map(row -> Spelling.canonical(row.cell(column), table.decimal))
            .mapToDouble(number -> number == null ? Double.NaN : Double.parseDouble(number))
            .toArray();
    double step = (values[values.length - 1] - values[0]) / (values.length - 1);
    boolean unnamed = table.name(column).isEmpty() || table.name(column).equalsIgnoreCase("x");
    double jitter = unnamed && values.length >= 16 ? Double.POSITIVE_INFINITY : 0.02 * step;
    return values.length >= (unnamed ? 3 : 8)
        && IntStream.range(1, values.length)
            .allMatch(
                i ->
                    values[i] > values[i - 1]
                        && Math.abs(values[i] - values[i - 1] - step) <= jitter);
  }

  static String labels(Table table, IntStream columns) {
    return columns.mapToObj(table::label).collect(Collectors.joining(", "));
  }
}
