package io.faltung.batch.cli;

import io.faltung.batch.internal.base.AtomicFile;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The entry point of {@code faltung}. */
public final class Main {
  private static final List<String> COMMANDS =
      List.of("convolve", "filter", "batch", "match", "kernels", "check", "info", "completion");

  private Main() {}

  /**
   * Runs a command, and exits with 0 if all was done, 1 if an input failed, or 2 for wrong usage.
   */
  @SuppressWarnings("DefaultCharset") // The terminal's.
  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    System.setProperty("java.util.logging.SimpleFormatter.format", "%5$s%n");
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("picocli.disable.closures", "true");
    takeOverErrors();
    Runtime.getRuntime().addShutdownHook(new Thread(AtomicFile::abandon));
    if (Boolean.getBoolean("faltung.rehearse")) {
      System.exit(WarmUp.ofEveryFormat());
    }
    if (arguments.length > 0
        && arguments[0].equals("filter")
        && Runtime.getRuntime().availableProcessors() > 1) {
      WarmUp.onIdleCore(arguments);
    }
    System.exit(
        run(
            new PrintWriter(new FileOutputStream(FileDescriptor.out)),
            new PrintWriter(System.err, true),
            arguments));
  }

  /**
   * The launcher filters the JVM's standard error, and names a descriptor for ours that bypasses
   * that.
   */
  private static void takeOverErrors() {
    Integer number = Integer.getInteger("faltung.errors");
    if (number == null) {
      return;
    }
    try {
      FileDescriptor descriptor = new FileDescriptor();
      java.lang.reflect.Field field = FileDescriptor.class.getDeclaredField("fd");
      field.setAccessible(true);
      field.setInt(descriptor, number);
      System.setErr(new PrintStream(new FileOutputStream(descriptor), true));
    } catch (ReflectiveOperationException | java.lang.reflect.InaccessibleObjectException closed) {
      // Messages then go through the filter.
    }
  }

  static int run(PrintWriter out, PrintWriter terminal, String... arguments) {
    PrintWriter err = new PrintWriter(new Printable(terminal), true);
    String command = arguments.length == 0 ? "" : arguments[0];
    int status =
        command.equals("filter")
            ? FilterArguments.execute(
                "faltung filter",
                FilterCommand::run,
                out,
                err,
                Arrays.copyOfRange(arguments, 1, arguments.length))
            : Exits.execute(others(command).setOut(out).setErr(err), arguments);
    if (out.checkError() && status == 0) {
      err.println("faltung: the result could not be written to standard output");
      return 1;
    }
    return status;
  }

  /**
   * Reading a command's annotations is most of the start-up, so only the one that will run is read.
   */
  private static CommandLine others(String command) {
    CommandSpec root = withHelp(CommandSpec.wrapWithoutInspection(new Main()).name("faltung"));
    root.usageMessage()
        .description(
            "Convolution in any semiring, and filters for folders of pictures, audio and tables.");
    for (String name :
        COMMANDS.contains(command) && !command.equals("completion") ? List.of(command) : COMMANDS) {
      root.addSubcommand(
          name,
          switch (name) {
            case "convolve" -> withHelp(CommandSpec.forAnnotatedObject(new ConvolveCommand()));
            case "filter" -> withHelp(FilterArguments.spec(false));
            case "batch" -> withHelp(CommandSpec.forAnnotatedObject(new BatchCommand()));
            case "match" -> withHelp(CommandSpec.forAnnotatedObject(new MatchCommand()));
            case "kernels" -> withHelp(CommandSpec.forAnnotatedObject(new KernelsCommand()));
            case "check" -> withHelp(CommandSpec.forAnnotatedObject(new CheckCommand()));
            case "info" -> withHelp(CommandSpec.forAnnotatedObject(new InfoCommand()));
            default ->
                CommandSpec.forAnnotatedObject(new picocli.AutoComplete.GenerateCompletion());
          });
    }
    return new CommandLine(root)
        .setUnmatchedOptionsArePositionalParams(command.matches("convolve|match"));
  }

  static CommandSpec withHelp(CommandSpec spec) {
    spec.usageMessage().width(100).sortOptions(false);
    return spec.versionProvider(new Version())
        .addOption(
            OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build())
        .addOption(
            OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Print the version.")
                .build());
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
