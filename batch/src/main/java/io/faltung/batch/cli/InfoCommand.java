package io.faltung.batch.cli;

import io.faltung.simd.Simd;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(description = "Shows the JDK, the vector width, the kernels in use and why.")
final class InfoCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    out.println(new Main.Version().getVersion()[0]);
    out.println(
        "JDK:      "
            + Runtime.version()
            + ", "
            + System.getProperty("java.vm.name")
            + ", "
            + System.getProperty("os.arch"));
    out.println("cores:    " + Runtime.getRuntime().availableProcessors());
    out.println("heap:     " + (Runtime.getRuntime().maxMemory() >> 20) + " MB");
    out.println(
        "kernels:  " + (Simd.isVectorized() ? "vector, " + Simd.vectorBits() + " bits" : "scalar"));
    out.println("why:      " + Simd.reason());
  }
}
