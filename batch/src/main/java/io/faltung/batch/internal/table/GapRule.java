package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Decimals;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rules that find what marks a gap in a table, beside what a user has said. */
enum GapRule {
  DECLARED("its header says so") {
    @Override
    List<String> marks(Table table, ColumnStats[] stats, int column) {
      List<String> marks = new ArrayList<>();
      for (Line line : column > 0 ? List.<Line>of() : table.pattern.sample) {
        Matcher declared =
            DECLARATION.matcher(line.number() < table.heading.firstLine() ? line.text() : "");
        if (declared.find()) {
          marks.add(declared.group(1));
        }
      }
      return marks;
    }
  },

  REPEATED_WORD("it stands where numbers do, more than once") {
    @Override
    List<String> marks(Table table, ColumnStats[] stats, int column) {
      ColumnStats seen = stats[column];
      return seen.numbers == 0 || seen.words.size() > 2
          ? List.of()
          : seen.words.keySet().stream()
              .filter(
                  word ->
                      word.equals("MM")
                          || (seen.isNumeric()
                              && seen.words.getOrDefault(word, 0) > 1
                              && word.matches("\\D{1,12}")
                              && !word.matches("(?i)[-+]?inf.*")))
              .sorted()
              .toList();
    }
  },

  FAR_VALUE("it is a usual mark, and stands far from the other values") {
    @Override
    List<String> marks(Table table, ColumnStats[] stats, int column) {
      ColumnStats seen = stats[column];
      return seen.suspects.entrySet().stream()
          .filter(suspect -> isFar(suspect.getKey(), suspect.getValue(), seen))
          .map(suspect -> Decimals.format(suspect.getKey()))
          .sorted()
          .toList();
    }

    /**
     * One positive value among whole numbers that are all alike is a pulse, and a small mark may
     * well be a value.
     */
    private boolean isFar(double mark, int count, ColumnStats seen) {
      double range = seen.greatestPlain - seen.leastPlain;
      double apart = Math.max(seen.leastPlain - mark, mark - seen.greatestPlain);
      if (Math.abs(mark) <= 1) {
        // Such a value is a mark only as the one negative value, time after time.
        return count >= Column.CONVINCING
            && range > 0
            && (mark == -1 ? seen.whole && seen.leastPlain > 1 : seen.leastPlain >= 0);
      }
      boolean small = Math.abs(mark) < 100 && mark > -99;
      return range >= 0
          && apart > 0.2 * Math.abs(mark)
          && apart > (small ? range : range / 2)
          && (count > 1 || mark < 0 || !seen.whole || (!small && range > 0));
    }
  };

  private static final Pattern DECLARATION =
      Pattern.compile(
          "(?i)\\b(?:_?fill_?value|missing(?:[ _](?:values?|data))?|no_?data(?:_value)?|null)\\b[\\s.:=,\"']{0,60}(-\\d+(?:\\.\\d+)?(?:e[-+]?\\d+)?|99+(?:\\.\\d+)?(?:e[-+]?\\d+)?\\b)");

  private static final double[] USUAL = {
    -0.99, -1, -9.99, 99, 99.9, -99, -99.9, -99.99, 99.99, -999, -999.9, -999.99, -999.25, 999,
    999.9, 999.99, -9999, -9999.9, -9999.99, 9999, 9999.9, 9999.99, -6999, -7999, -99999, 99999,
    -999999, 999999, -32767, -32768, 32767, 65535
  };

  /** Why a mark is taken for a gap. */
  final String evidence;

  GapRule(String evidence) {
    this.evidence = evidence;
  }

  /** Returns the marks that a column shows. Only a far value is a mark for that column alone. */
  abstract List<String> marks(Table table, ColumnStats[] stats, int column);

  static boolean isUsualMark(double value) {
    for (double usual : USUAL) {
      if (value == usual) {
        return true;
      }
    }
    return Math.abs(value) >= 1e20 && Double.isFinite(value);
  }
}
