package io.faltung.simd.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a JVM's flags say of its compiler. Vector code that is not compiled to vectors is thousands
 * of times slower than a plain loop, so whatever cannot be confirmed counts against it.
 *
 * @param flags gives the value of one of HotSpot's flags, or "" where there is no such flag
 * @param processor as {@code os.arch} has it
 * @param release the JDK's feature release
 */
record Jvm(UnaryOperator<String> flags, String processor, int release) {
  /** Returns the running JVM, which must have the module jdk.management. */
  static Jvm running() {
    HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    return new Jvm(
        flag -> {
          try {
            return vm == null ? "" : vm.getVMOption(flag).getValue();
          } catch (IllegalArgumentException noSuchFlag) {
            return "";
          }
        },
        System.getProperty("os.arch", ""),
        Runtime.version().feature());
  }

  private boolean is(String flag, String... values) {
    return List.of(values).contains(flags.apply(flag));
  }

  /** Returns why vectors would be slow, or null. */
  @Nullable String obstacle() {
    if (is("UseJVMCICompiler", "true")) {
      return "vectors are slow under Graal's compiler; -XX:-UseJVMCICompiler turns it off";
    }
    if (is("TieredCompilation", "true") && is("TieredStopAtLevel", "0", "1", "2", "3")) {
      return "vectors are slow without the C2 compiler, which -XX:TieredStopAtLevel turns off";
    }
    if (is("CompilationMode", "quick-only")) {
      return "vectors are slow without the C2 compiler, which -XX:CompilationMode turns off";
    }
    if (!is("UseCompiler", "true") || is("EnableVectorSupport", "false") || is("Inline", "false")) {
      return "vectors are slow unless the C2 compiler supports them and inlines";
    }
    if (!is("UseFMA", "true")) {
      return "vectors are slow without fused multiply-add, which this processor or JVM lacks";
    }
    if (is("UseAVX", "0", "1")) {
      return "vectors are slow on x86 without AVX2";
    }
    return isArm() || !is("UseAVX", "")
        ? null
        : "vectors are known to be fast on x86-64 and AArch64 only, not on " + processor;
  }

  private boolean isArm() {
    return processor.equals("aarch64");
  }

  /** Returns the fewest lanes whose comparisons and blends are compiled. */
  int fewestMaskLanes() {
    if (!isArm()) {
      return 4;
    }
    return release == 17 && !is("UseSVE", "", "0") ? Integer.MAX_VALUE : 2;
  }
}
