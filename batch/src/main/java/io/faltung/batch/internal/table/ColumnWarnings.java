package io.faltung.batch.internal.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Warnings about columns, of which like ones are said as one, however many columns there are. */
final class ColumnWarnings {
  private final Heading heading;
  private final Map<String, List<Integer>> columns = new LinkedHashMap<>();

  ColumnWarnings(Heading heading) {
    this.heading = heading;
  }

  /** Adds a warning, whose text follows the column's name. */
  void add(int column, String text) {
    columns.computeIfAbsent(text, key -> new ArrayList<>()).add(column);
  }

  void sayTo(Consumer<String> warn) {
    columns.forEach(
        (text, like) ->
            warn.accept(
                heading.label(like.get(0))
                    + text
                    + (like.size() == 1
                        ? ""
                        : " (likewise "
                            + heading.labels(like.stream().skip(1).mapToInt(Integer::intValue))
                            + ")")));
  }
}
