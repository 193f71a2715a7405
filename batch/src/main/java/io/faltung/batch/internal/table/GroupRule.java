package io.faltung.batch.internal.table;

/** The rules that keep a table's rows apart by their labels. The first that holds decides. */
enum GroupRule {
  RESTORES_ORDER("the axis repeats, but not within one of them") {
    @Override
    boolean holds(Grouping by, Grouping together, Axis axis, Heading heading) {
      return together.disorder() >= by.groups - together.groups
          && 50 * by.disorder() <= together.disorder();
    }
  },

  NAMES_A_SOURCE("it names where a signal comes from") {
    @Override
    boolean holds(Grouping by, Grouping together, Axis axis, Heading heading) {
      return by.keys.length == 1 && ColumnName.SOURCE.fits(heading.name(by.keys[0]));
    }
  },

  BLOCKS("they come in blocks, through which no axis runs") {
    @Override
    boolean holds(Grouping by, Grouping together, Axis axis, Heading heading) {
      return by.keys.length == 1
          && by.isInBlocks()
          && (axis.columns().length == 0 || together.reversals > by.reversals);
    }
  };

  /** Why the rows are kept apart. */
  final String evidence;

  GroupRule(String evidence) {
    this.evidence = evidence;
  }

  /** Tells whether a grouping is right, beside the rows as they stand. */
  abstract boolean holds(Grouping by, Grouping together, Axis axis, Heading heading);
}
