package io.faltung.batch.internal.table;

import io.faltung.batch.internal.base.Missing;
import io.faltung.batch.internal.base.Spelling;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What marks a gap in one table.
 *
 * @param everywhere the values and words that do so in any column
 * @param byColumn those that do so in only one
 */
record Marks(Missing everywhere, Map<Integer, Missing> byColumn) {
  /** What {@code --missing} takes to say that no mark is to be looked for. */
  static final String NONE = "none";

  static Marks of(Missing given) {
    return new Marks(given, Map.of());
  }

  /** Returns these with what each {@link GapRule} finds, or null if none finds any more. */
  @Nullable Marks withFound(Table table, ColumnStats[] stats, Consumer<String> note) {
    Set<String> all = new LinkedHashSet<>(everywhere.marks());
    Map<Integer, Missing> own = new HashMap<>();
    for (GapRule rule : all.contains(NONE) ? new GapRule[0] : GapRule.values()) {
      for (int column = 0; column < stats.length; column++) {
        Missing known = Missing.of(List.copyOf(all));
        List<String> marks =
            rule.marks(table, stats, column).stream()
                .filter(mark -> !known.has(mark) && !known.has(Spelling.parse(mark)))
                .toList();
        marks.forEach(
            mark ->
                note.accept(
                    mark
                        + " is taken for a gap, because "
                        + rule.evidence
                        + "; --missing none looks for no marks"));
        if (rule != GapRule.FAR_VALUE) {
          all.addAll(marks);
        } else if (!marks.isEmpty()) {
          own.put(column, Missing.of(marks));
        }
      }
    }
    return all.size() <= everywhere.marks().size() && own.isEmpty()
        ? null
        : new Marks(Missing.of(List.copyOf(all)), own);
  }

  boolean has(int column, double value) {
    return everywhere.has(value)
        || (!byColumn.isEmpty() && byColumn.getOrDefault(column, Missing.NONE).has(value));
  }
}
