package io.faltung.batch.internal.base;

import java.io.Serializable;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a user says of a text table that cannot be told from it. */
public final class TableOptions implements Serializable {
  private static final long serialVersionUID = 1;

  /** The delimiter of a table of one column. */
  public static final char NO_DELIMITER = '\0';

  @Option(
      names = "--delimiter",
      paramLabel = "D",
      description =
          "What parts a table's cells: comma, semicolon, tab, space, none, or a character.")
  @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "A table's decimal mark: point or comma.")
  @Nullable String decimal;

  /** The character set, if given. */
  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "A table's character set, such as windows-1251.")
  public @Nullable String encoding;

  /** The lines above the data, if given. */
  @Option(
      names = "--header-lines",
      paramLabel = "N",
      description = "How many lines stand above a table's data.")
  public @Nullable Integer headerLines;

  /** Creates options that leave everything to detection. */
  public TableOptions() {}

  /** Throws if an option has a value that it cannot have. */
  public void validate() {
    delimiter();
    decimal();
    if (encoding != null && !(encoding.matches("[\\w:.+-]+") && Charset.isSupported(encoding))) {
      throw new IllegalArgumentException(
          "--encoding '" + encoding + "' is not a character set that Java knows");
    }
  }

  /** Returns the delimiter, if given. */
  public @Nullable Character delimiter() {
    return delimiter == null
        ? null
        : switch (delimiter) {
          case "comma" -> ',';
          case "semicolon" -> ';';
          case "tab", "\\t" -> '\t';
          case "space", "whitespace" -> ' ';
          case "none" -> NO_DELIMITER;
          default -> {
            if (delimiter.length() != 1 || "\"\r\n".contains(delimiter)) {
              throw new IllegalArgumentException(
                  "--delimiter is comma, semicolon, tab, space, none or one character, not '"
                      + delimiter
                      + "'");
            }
            yield delimiter.charAt(0);
          }
        };
  }

  /** Returns the decimal mark, if given. */
  public @Nullable Character decimal() {
    return decimal == null
        ? null
        : switch (decimal) {
          case "point", "dot", "." -> '.';
          case "comma", "," -> ',';
          default ->
              throw new IllegalArgumentException(
                  "--decimal is point or comma, not '" + decimal + "'");
        };
  }
}
