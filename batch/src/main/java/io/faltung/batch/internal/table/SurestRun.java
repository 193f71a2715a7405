package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Missing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The run of lines with one pattern of types that holds the most numbers: surely data, whatever
 * else the file has.
 *
 * @param kinds what each column holds there
 */
record SurestRun(List<Line> rows, Cell[] kinds) {
  /** Returns the surest run of some records, or null if none has a number. */
  static @Nullable SurestRun of(List<Line> records, Missing missing) {
    SurestRun best = null;
    SurestRun run = null;
    long most = 0;
    long numbers = 0;
    // Runs of one width support each other, so that a bad line does not outweigh those that it
    // parts.
    Map<Integer, Long> ofWidth = new HashMap<>();
    for (Line line : records) {
      if (line.filled() == 0) {
        continue;
      }
      Cell[] kinds = new Cell[line.cells()];
      int count = 0;
      for (int column = 0; column < kinds.length; column++) {
        kinds[column] =
            Double.isNaN(PlainNumbers.parse(line, column, '.'))
                ? Cell.of(line.cell(column), missing)
                : Cell.NUMBER;
        count += kinds[column] == Cell.NUMBER ? 1 : 0;
      }
      if (run == null || !run.takes(kinds)) {
        run = count == 0 ? null : new SurestRun(new ArrayList<>(), kinds);
        numbers = 0;
      }
      if (run != null) {
        run.rows.add(line);
        // A run counts by its length above all, or one wide line of settings would beat a few rows.
        long weight = count == 0 ? 0 : 8 + Math.min(8, count);
        numbers += weight;
        long score = 3 * numbers + ofWidth.merge(kinds.length, weight, Long::sum);
        best = score >= most ? run : best;
        most = Math.max(most, score);
      }
    }
    return best;
  }

  /**
   * Merges a line's kinds of cell into the run's, and tells whether they agree. A gap agrees with
   * anything.
   */
  private boolean takes(Cell[] other) {
    if (other.length != kinds.length) {
      return false;
    }
    for (int column = 0; column < kinds.length; column++) {
      if (kinds[column] != other[column]
          && kinds[column] != Cell.GAP
          && other[column] != Cell.GAP) {
        return false;
      }
    }
    Arrays.setAll(kinds, column -> kinds[column] == Cell.GAP ? other[column] : kinds[column]);
    return true;
  }
}
