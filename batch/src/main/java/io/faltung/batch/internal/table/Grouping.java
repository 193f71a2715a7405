package io.faltung.batch.internal.table;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/**
 * What comes of keeping a table's rows apart by the values of some columns, measured in one pass.
 */
final class Grouping {
  /** With fewer rows than this in each, groups are no signals. */
  private static final int FEWEST_ROWS = 3;

  final int[] keys;
  int groups;

  /** How often the values of the columns change from one row to the next. */
  long changes;

  /** How often the axis stands still within a group. */
  long ties;

  /** How often it turns back, or where it has no order, returns to its start. */
  long reversals;

  private final long rows;
  private final int runs;

  Grouping(TableScan scan, Axis axis, int... keys) throws IOException {
    this.keys = keys;
    rows = scan.rows;
    runs = scan.series.size();
    Map<Long, double[]> firstAndLast = new HashMap<>();
    double[] record = scan.newRecord();
    long rises = 0;
    long falls = 0;
    long before = 0;
    for (long row = 0; row < rows && groups <= rows / FEWEST_ROWS; row++) {
      scan.read(row, record);
      long key = key(record, keys);
      changes += row > 0 && key != before ? 1 : 0;
      before = key;
      double place = axis.place(record);
      double[] seen = firstAndLast.get(key);
      if (seen == null) {
        firstAndLast.put(key, new double[] {place, place});
        groups++;
        continue;
      }
      ties += place == seen[1] ? 1 : 0;
      rises += place > seen[1] ? 1 : 0;
      falls += place < seen[1] ? 1 : 0;
      reversals += place == seen[0] && place != seen[1] ? 1 : 0;
      seen[1] = place;
    }
    reversals = axis.isOrdered() ? Math.min(rises, falls) : reversals;
  }

  /** Returns a hash of a spilled row's series and of its values in some columns. */
  static long key(double[] record, int[] columns) {
    long key = (long) record[1];
    for (int column : columns) {
      key =
          Long.rotateLeft(key * 0x9e3779b97f4a7c15L, 29)
              + Double.doubleToLongBits(record[TableScan.HEAD + column]);
    }
    return key;
  }

  long disorder() {
    return ties + reversals;
  }

  /** Tells whether it parts the rows, into groups that are long enough to be signals. */
  boolean isUseful() {
    return groups > runs && groups <= rows / FEWEST_ROWS;
  }

  /** Tells whether each group is one stretch of rows. */
  boolean isInBlocks() {
    return changes == groups - 1L;
  }
}
