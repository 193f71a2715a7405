package io.faltung.batch.cli;

import io.faltung.batch.internal.base.AtomicFile;
import io.faltung.batch.internal.job.Exits;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point of {@code faltung}. */
@Command(
    name = "faltung",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    usageHelpWidth = 100,
    description =
        "Convolution in any semiring, and filters for folders of images, audio and tables.")
public final class Main {
  private Main() {}

  /**
   * Runs a command, and exits with 0 if all was done, 1 if an input failed, or 2 for wrong usage.
   */
  @SuppressWarnings("DefaultCharset") // The terminal's.
  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    System.setProperty("java.util.logging.SimpleFormatter.format", "%5$s%n");
    Runtime.getRuntime().addShutdownHook(new Thread(AtomicFile::abandon));
    System.exit(
        run(
            new PrintWriter(new java.io.FileOutputStream(java.io.FileDescriptor.out)),
            new PrintWriter(System.err, true),
            arguments));
  }

  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    Map<String, Object> commands = new LinkedHashMap<>();
    commands.put("convolve", new ConvolveCommand());
    commands.put("filter", new FilterCommand());
    commands.put("kernels", new KernelsCommand());
    commands.put("check", new CheckCommand());
    commands.put("info", new InfoCommand());
    commands.put("completion", new AutoComplete.GenerateCompletion());
    // Reading a command's annotations is most of the start-up, so only the one that will run is
    // read.
    if (arguments.length > 0
        && commands.containsKey(arguments[0])
        && !arguments[0].equals("completion")) {
      commands.keySet().retainAll(Set.of(arguments[0]));
    }
    CommandLine line = new CommandLine(new Main());
    commands.forEach(line::addSubcommand);
    line.setUnmatchedOptionsArePositionalParams(
        arguments.length > 0 && arguments[0].equals("convolve"));
    int status = Exits.execute(line.setOut(out).setErr(err), arguments);
    if (out.checkError() && status == 0) {
      err.println("faltung: the result could not be written to standard output");
      return 1;
    }
    return status;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "faltung "
            + Objects.requireNonNullElse(
                Main.class.getPackage().getImplementationVersion(), "(not packaged)")
      };
    }
  }
}
