package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Missing;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.base.TableOptions;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells a table's delimiter and decimal mark from its text, or says that it cannot. */
final class Dialect {
  private static final int SAMPLE = 2000;

  private Dialect() {}

  static boolean isNumber(String cell) {
    return !Spelling.isGap(cell)
        && (Spelling.canonical(cell, '.') != null || Spelling.canonical(cell, ',') != null);
  }

  static boolean hasNumber(Line line) {
    return IntStream.range(0, line.cells()).anyMatch(column -> isNumber(line.cell(column)));
  }

  static char delimiter(List<Line> lines, TableOptions options) throws IOException {
    Character given = options.delimiter();
    Matcher declared =
        Pattern.compile("\"?sep=([^\"]).*").matcher(lines.isEmpty() ? "" : lines.get(0).text());
    if (given != null || declared.matches()) {
      return given != null ? given : declared.group(1).charAt(0);
    }
    List<Line> sample = aroundTheData(lines);
    char best = TableOptions.NO_DELIMITER;
    long most = 0;
    for (char candidate : new char[] {'\t', ';', '|', ' ', ','}) {
      List<Line> rows = Lines.split(sample, candidate).stream().filter(Dialect::hasNumber).toList();
      // A space does not part cells if commas are left over that are not within numbers.
      long fitting =
          rows.stream()
              .filter(
                  row ->
                      row.cells() > 1
                          && (candidate != ' '
                              || IntStream.range(0, row.cells())
                                  .allMatch(
                                      c ->
                                          row.isQuoted(c)
                                              || isNumber(row.cell(c))
                                              || row.cell(c).indexOf(',') < 0)))
              .count();
      if (2 * fitting >= rows.size() && fitting > 1.5 * most) {
        best = candidate;
        most = fitting;
      }
    }
    long single =
        Lines.split(sample, TableOptions.NO_DELIMITER).stream().filter(Dialect::hasNumber).count();
    if (best != ',' && best != ' ') {
      return single > 1.5 * most ? TableOptions.NO_DELIMITER : best;
    }
    return single >= most ? oneColumnOr(best, sample, options) : best;
  }

  /** Leaves out the settings and legends around the longest block that any delimiter finds. */
  private static List<Line> aroundTheData(List<Line> lines) throws IOException {
    SurestRun best = null;
    for (char candidate : new char[] {TableOptions.NO_DELIMITER, '\t', ';', '|', ',', ' '}) {
      SurestRun surest = SurestRun.of(Lines.split(lines, candidate), Missing.NONE);
      best =
          surest != null && (best == null || surest.rows().size() > best.rows().size())
              ? surest
              : best;
    }
    if (best == null || best.rows().size() < 3) {
      return lines;
    }
    int first = (int) (best.rows().get(0).number() - lines.get(0).number());
    int above = Math.max(0, first - 1);
    while (above > 0 && (lines.get(above).text().isBlank() || lines.get(above).isComment())) {
      above--;
    }
    return lines.subList(
        above,
        Math.min(
            first + SAMPLE,
            (int) (best.rows().get(best.rows().size() - 1).number() - lines.get(0).number()) + 1));
  }

  /** Every row, such as "1,5" or "1 500", would also pass for a single number. */
  private static char oneColumnOr(char delimiter, List<Line> sample, TableOptions options)
      throws IOException {
    List<Line> rows =
        Lines.split(sample, delimiter).stream().filter(line -> line.filled() > 0).toList();
    List<Line> data = rows.stream().filter(Dialect::hasNumber).toList();
    Line example = data.stream().filter(row -> row.cells() > 1).findFirst().orElseThrow();
    int first = rows.indexOf(data.get(0));
    boolean headed = first > 0 && rows.get(first - 1).cells() == example.cells();
    boolean odd =
        first > 0
            || data.stream()
                .anyMatch(row -> row.cells() != example.cells() || row.cell(1).matches("0\\d+"));
    Character decimal = options.decimal();
    if (decimal != null && delimiter == ',') {
      return decimal == ',' ? TableOptions.NO_DELIMITER : ',';
    }
    if (headed || !odd || example.isQuoted(0)) {
      return delimiter;
    }
    throw new IOException(
        "line "
            + example.number()
            + ": '"
            + example.text()
            + "' may be one number or several cells; pass --delimiter "
            + (delimiter == ',' ? "comma" : "space")
            + " for cells, or "
            + (delimiter == ',' ? "--decimal comma" : "--delimiter none")
            + " for one number");
  }

  /**
   * Cells that only one mark can read decide. Where 1,234 is all there is to go on, the user must.
   */
  static char decimal(List<Line> rows, char delimiter, TableOptions options) throws IOException {
    Character given = options.decimal();
    if (given != null) {
      return given;
    }
    int points = 0;
    int commas = 0;
    String doubt = null;
    for (Line row : rows) {
      for (int column = 0; column < row.cells(); column++) {
        String cell = row.cell(column);
        String byPoint = Spelling.canonical(cell, '.');
        String byComma = Spelling.canonical(cell, ',');
        points += byPoint != null && byComma == null ? 1 : 0;
        commas += byPoint == null && byComma != null ? 1 : 0;
        if (doubt == null
            && byPoint != null
            && byComma != null
            && !byPoint.equals(byComma)
            && (delimiter == ';' || cell.contains(","))) {
          doubt =
              "line "
                  + row.number()
                  + ": '"
                  + cell
                  + "' may be "
                  + byPoint
                  + " or "
                  + byComma
                  + "; pass --decimal point or --decimal comma";
        }
      }
      if (points + commas > SAMPLE) {
        break;
      }
    }
    if (points + commas == 0 && doubt != null) {
      throw new IOException(doubt);
    }
    return commas > points || (points == 0 && delimiter == ';') ? ',' : '.';
  }
}
