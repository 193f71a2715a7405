package io.faltung.batch.cli;

import java.io.IOException;
import java.io.Writer;

/**
 * Spells out the control characters in messages, since a file's name or contents could hold escape
 * sequences.
 */
final class Printable extends Writer {
  private final Writer terminal;

  Printable(Writer terminal) {
    this.terminal = terminal;
  }

  @Override
  public void write(char[] text, int from, int count) throws IOException {
    for (int i = from; i < from + count; i++) {
      boolean plain = !Character.isISOControl(text[i]) || "\n\r\t".indexOf(text[i]) >= 0;
      terminal.write(plain ? String.valueOf(text[i]) : String.format("\\x%02x", (int) text[i]));
    }
  }

  @Override
  public void flush() throws IOException {
    terminal.flush();
  }

  @Override
  public void close() throws IOException {
    terminal.close();
  }
}
