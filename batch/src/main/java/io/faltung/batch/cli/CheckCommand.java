package io.faltung.batch.cli;

import io.faltung.simd.Simd;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Checks the convolution theorem, and every fast path against the reference, on this machine.")
final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    // Jobs this small would otherwise all run on the plain loops of a cold start.
    System.getProperties().putIfAbsent("faltung.vector", "eager");
    spec.commandLine().getOut().println("kernels: " + Simd.reason());
    Checklist list = new Checklist(spec.commandLine().getOut());
    new Checks(list).all();
    return list.finish();
  }
}
