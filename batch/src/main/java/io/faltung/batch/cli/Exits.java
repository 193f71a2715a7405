package io.faltung.batch.cli;

import io.faltung.batch.internal.base.Causes;
import picocli.CommandLine;

/** Turns failures into one line and an exit status: 2 for wrong usage, 1 for anything else. */
final class Exits {
  private Exits() {}

  /** Parses and runs a command. */
  static int execute(CommandLine line, String... arguments) {
    line.setExpandAtFiles(false)
        .setParameterExceptionHandler(
            (failure, given) -> {
              line.getErr().println("faltung: " + failure.getMessage());
              CommandLine.UnmatchedArgumentException.printSuggestions(failure, line.getErr());
              line.getErr()
                  .println(
                      "See '"
                          + failure.getCommandLine().getCommandSpec().qualifiedName()
                          + " --help'.");
              return 2;
            });
    line.setExecutionExceptionHandler((failure, command, parsed) -> report(line, failure));
    try {
      return line.execute(arguments);
    } catch (OutOfMemoryError e) {
      return report(line, e);
    }
  }

  static int report(CommandLine line, Throwable failure) {
    line.getErr().println("faltung: " + Causes.of(failure));
    return failure instanceof IllegalArgumentException ? 2 : 1;
  }
}
