package io.faltung.batch.cli;

import io.faltung.batch.internal.spec.NamedKernel;
import java.util.Arrays;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(description = "Lists the named kernels.")
final class KernelsCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    Arrays.stream(NamedKernel.values())
        .map(NamedKernel::help)
        .forEach(spec.commandLine().getOut()::println);
  }
}
