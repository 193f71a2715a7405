package io.faltung.simd.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Chooses between the vector kernels and their scalar twins, once. */
public final class Providers {
  private static final @Nullable String OBSTACLE = obstacle();
  private static final Provider SCALAR = new ScalarProvider();
  private static final Provider CHOSEN = OBSTACLE == null ? new VectorProvider() : SCALAR;
  private static final int BITS = OBSTACLE == null ? VectorWidth.bits() : 0;

  static {
    if (OBSTACLE != null) {
      System.getLogger("io.faltung")
          .log(System.Logger.Level.WARNING, "Faltung runs its scalar kernels: " + OBSTACLE);
    }
  }

  private Providers() {}

  /** Returns the kernels in use. */
  public static Provider chosen() {
    return CHOSEN;
  }

  /**
   * Returns the kernels for a one-off scan: a short one is not worth loading the Vector API for.
   */
  public static Provider forScanOf(int count) {
    return count < 256 || (count < 1 << 16 && ColdStart.lasts()) ? SCALAR : chosen();
  }

  /** Returns the scalar twins. */
  public static Provider scalar() {
    return SCALAR;
  }

  /** Returns the width of the vectors in use, or 0. */
  public static int bits() {
    return BITS;
  }

  /** Returns how many elements of this size a vector holds: one for the scalar twins. */
  public static int lanes(int bytes) {
    return Math.max(1, bits() / (8 * bytes));
  }

  /** Returns the reason for the choice. */
  public static String reason() {
    return OBSTACLE != null
        ? OBSTACLE
        : "jdk.incubator.vector is present, and the JIT compiles it to " + BITS + "-bit vectors";
  }

  private static @Nullable String obstacle() {
    if ("false".equals(System.getProperty("faltung.vector"))) {
      return "the system property faltung.vector is false";
    }
    Optional<Module> vectors = ModuleLayer.boot().findModule("jdk.incubator.vector");
    if (vectors.isEmpty()) {
      return "the JVM was started without --add-modules jdk.incubator.vector";
    }
    Providers.class.getModule().addReads(vectors.get());
    String name = System.getProperty("java.vm.name", "");
    if (!name.contains("Server VM")
        || System.getProperty("java.vm.info", "").contains("interpreted")) {
      return "vectors are slow without HotSpot's optimising compiler";
    }
    String flagged =
        ModuleLayer.boot().findModule("jdk.management").isPresent() ? Flags.obstacle() : null;
    if (flagged != null) {
      return flagged;
    }
    return VectorWidth.bits() < 128 ? "this processor's vectors have fewer than 128 bits" : null;
  }

  /** A class of its own, so that it is not linked where jdk.management is missing. */
  private static final class Flags {
    static @Nullable String obstacle() {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      if (is(vm, "TieredCompilation", "true") && is(vm, "TieredStopAtLevel", "0", "1", "2", "3")) {
        return "vectors are slow without the C2 compiler, which -XX:TieredStopAtLevel turns off";
      }
      if (is(vm, "UseFMA", "false")) {
        return "vectors are slow without fused multiply-add, which this processor or JVM lacks";
      }
      return is(vm, "UseAVX", "0", "1") ? "vectors are slow on x86 without AVX2" : null;
    }

    private static boolean is(HotSpotDiagnosticMXBean vm, String flag, String... values) {
      try {
        return List.of(values).contains(vm.getVMOption(flag).getValue());
      } catch (IllegalArgumentException noSuchFlag) {
        return false;
      }
    }
  }
}
