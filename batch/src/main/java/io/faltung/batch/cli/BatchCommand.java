package io.faltung.batch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.faltung.batch.internal.base.Causes;
import io.faltung.batch.internal.image.JpegReadAhead;
import io.faltung.batch.internal.spec.Format;
import io.faltung.simd.Simd;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs many commands in one process, so that the JVM starts and warms up once. */
@Command(
    name = "batch",
    description = {
      "Runs one command a line in one process, such as: filter a.jpg -o b.jpg --kernel gaussian:2",
      "Lines are quoted as in a shell, with no expansion. As each ends, 'line N: status S' is printed. A failure does not stop the rest."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class BatchCommand implements Callable<Integer> {
  private static final int LONGEST_PEEK = 4096;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      defaultValue = "-",
      paramLabel = "FILE",
      description = "The commands, in UTF-8 (default: standard input).")
  private String file;

  @Override
  public Integer call() throws IOException {
    CommandLine line = spec.commandLine();
    PrintWriter out = line.getOut();
    int status = 0;
    // Many commands are likely, and over those the vector kernels repay their warm-up.
    Simd.endColdStart();
    try (InputStream script = file.equals("-") ? null : Files.newInputStream(Path.of(file))) {
      BufferedReader lines =
          new BufferedReader(new InputStreamReader(script == null ? System.in : script, UTF_8));
      long number = 1;
      for (String text = lines.readLine(); text != null; text = lines.readLine(), number++) {
        String command = number == 1 ? text.replaceFirst("^\ufeff", "") : text;
        if (!command.isBlank() && !command.strip().startsWith("#")) {
          JpegReadAhead.advance(jpegOf(peek(lines)));
          int ended =
              run(
                  command,
                  out,
                  new PrintWriter(new Prefixed("line " + number + ": ", line.getErr()), true));
          out.println("line " + number + ": status " + ended);
          out.flush();
          status = ended == 0 ? status : 1;
        }
      }
    } finally {
      JpegReadAhead.advance(null);
    }
    return status;
  }

  /**
   * Returns as much of the next line as has arrived, and leaves it unread. It never waits, for the
   * program that writes the lines may be waiting for a status.
   */
  private static String peek(BufferedReader lines) throws IOException {
    StringBuilder text = new StringBuilder();
    lines.mark(LONGEST_PEEK + 1);
    for (int next = 0;
        next >= 0 && next != '\n' && text.length() < LONGEST_PEEK && lines.ready(); ) {
      next = lines.read();
      text.append((char) next);
    }
    lines.reset();
    return text.toString().strip();
  }

  /** Returns the first JPEG that a line seems to filter, or null. */
  private static @Nullable String jpegOf(String command) {
    try {
      List<String> words = ShellWords.of(command);
      for (int i = words.indexOf("filter") + 1; i > 0 && i < words.size(); i++) {
        Format format = Format.of(words.get(i));
        boolean output = words.get(i - 1).equals("-o") || words.get(i - 1).equals("--output");
        if (format != null && format == Format.JPEG && !output) {
          return words.get(i);
        }
      }
      return null;
    } catch (IllegalArgumentException reportedWhenItRuns) {
      return null;
    }
  }

  private static int run(String command, PrintWriter out, PrintWriter err) {
    try {
      List<String> words = ShellWords.of(command);
      words = words.subList(words.get(0).equals("faltung") ? 1 : 0, words.size());
      if (words.isEmpty() || words.get(0).equals("batch")) {
        throw new IllegalArgumentException(
            words.isEmpty() ? "it names no command" : "a batch cannot run another");
      }
      if (words.stream().anyMatch(word -> word.matches("-|-o-|--output=-|/dev/std(in|out)"))) {
        throw new IllegalArgumentException(
            "standard input and output belong to the batch, so name a file");
      }
      return Main.run(out, err, words.toArray(String[]::new));
    } catch (RuntimeException e) {
      err.println(Causes.of(e));
      return e instanceof IllegalArgumentException ? 2 : 1;
    } finally {
      err.flush();
    }
  }

  /** Starts each line with some text. */
  private static final class Prefixed extends Writer {
    private final String prefix;
    private final Writer out;
    private boolean atStart = true;

    Prefixed(String prefix, Writer out) {
      this.prefix = prefix;
      this.out = out;
    }

    @Override
    public void write(char[] text, int from, int count) throws IOException {
      for (int at = from; at < from + count; at++) {
        out.write(atStart ? prefix : "");
        out.write(text[at]);
        atStart = text[at] == '\n';
      }
    }

    @Override
    public void flush() throws IOException {
      out.flush();
    }

    @Override
    public void close() throws IOException {
      flush();
    }
  }
}
