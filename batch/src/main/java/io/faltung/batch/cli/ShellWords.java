package io.faltung.batch.cli;

import java.util.ArrayList;
import java.util.List;

/**
 * Splits a line into words as a POSIX shell does, with its quotes, backslashes and comments, but
 * with no expansion.
 */
final class ShellWords {
  private ShellWords() {}

  /**
   * Returns the words, or throws {@link IllegalArgumentException} for an open quote or a shell's
   * operator.
   */
  static List<String> of(String line) {
    List<String> words = new ArrayList<>();
    StringBuilder word = null;
    char quote = 0;
    for (int at = 0; at < line.length(); at++) {
      char c = line.charAt(at);
      if (quote == 0 && word == null && c == '#') {
        break;
      }
      if (quote == 0 && Character.isWhitespace(c)) {
        if (word != null) {
          words.add(word.toString());
        }
        word = null;
        continue;
      }
      word = word == null ? new StringBuilder() : word;
      if (c == '\\' && quote != '\'' && at + 1 == line.length()) {
        throw new IllegalArgumentException("it ends in a backslash; a command takes one line");
      } else if (c == '\\'
          && (quote == 0 || (quote == '"' && "\"\\$`".indexOf(line.charAt(at + 1)) >= 0))) {
        word.append(line.charAt(++at));
      } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
        quote = quote == 0 ? c : 0;
      } else if (quote == 0 && word.isEmpty() && "|&<>".indexOf(c) >= 0) {
        throw new IllegalArgumentException(
            "'" + c + "' is for a shell, and there is none; quote it if it is part of a name");
      } else {
        word.append(c);
      }
    }
    if (quote != 0) {
      throw new IllegalArgumentException("its quote " + quote + " is not closed");
    }
    if (word != null) {
      words.add(word.toString());
    }
    return words;
  }
}
