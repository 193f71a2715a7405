package io.faltung.batch.internal.base;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user says of a text table that cannot be told from it. Null means that it is to be found.
 *
 * @param delimiter what parts the cells; a space means any run of white space
 * @param decimal the decimal mark
 * @param encoding the name of the character set
 * @param headerLines the lines above the data
 * @param columns those to filter, by name or number; none for the measurements
 * @param groupBy the column whose values keep rows apart
 * @param along whether each row is a signal, and not each column
 */
public record TableOptions(
    @Nullable Character delimiter,
    @Nullable Character decimal,
    @Nullable String encoding,
    @Nullable Integer headerLines,
    List<String> columns,
    @Nullable String groupBy,
    @Nullable Boolean along)
    implements Serializable {
  /** The delimiter of a table of one column. */
  public static final char NO_DELIMITER = '\0';

  /** Leaves everything to be found. */
  public static final TableOptions NONE =
      new TableOptions(null, null, null, null, List.of(), null, null);

  /** Checks the values. */
  public TableOptions {
    if (delimiter != null && "\"\r\n".indexOf(delimiter) >= 0) {
      throw new IllegalArgumentException("--delimiter cannot be a quote or a line break");
    }
    if (decimal != null && decimal != '.' && decimal != ',') {
      throw new IllegalArgumentException("--decimal is point or comma, not '" + decimal + "'");
    }
    if (headerLines != null && headerLines < 0) {
      throw new IllegalArgumentException("--header-lines is at least 0, not " + headerLines);
    }
    columns = List.copyOf(columns);
  }

  /** Tells whether a user has said that each row is a signal. */
  public boolean alongRows() {
    return Boolean.TRUE.equals(along);
  }
}
