package io.faltung.simd.internal;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Chooses between the vector kernels and their scalar twins, once. */
public final class Providers {
  private static final @Nullable String ABSENT = absence();
  private static final @Nullable Jvm JVM = ABSENT == null ? Jvm.running() : null;
  private static final @Nullable String OBSTACLE = JVM == null ? ABSENT : obstacle(JVM);

  /** The property lets a test take the way of a processor that it does not run on. */
  private static final int MASK_LANES =
      Integer.getInteger("faltung.maskLanes", JVM == null ? 0 : JVM.fewestMaskLanes());

  /** Whether the JIT gives up inlining the longest leaves. */
  public static final boolean OLD_JIT = Runtime.version().feature() < 25;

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
    int fewest = ColdStart.IS_BRIEF ? 1 << 20 : ColdStart.lasts() ? 1 << 16 : 256;
    return count < fewest ? SCALAR : chosen();
  }

  /**
   * Returns the kernels for the scans around a transform. In a brief run, compiling them would hold
   * up the butterflies for longer than they could ever save.
   */
  public static Provider besideTransforms() {
    return ColdStart.IS_BRIEF ? SCALAR : chosen();
  }

  /** Returns the scalar twins. */
  public static Provider scalar() {
    return SCALAR;
  }

  /** Returns the width of the vectors in use, or 0. */
  public static int bits() {
    return BITS;
  }

  /**
   * Tells whether a vector is as long as a cache line. Its loads then mostly straddle two, so that
   * sharing them pays; and only such vectors multiply longs in one instruction.
   */
  public static boolean isWide() {
    return BITS >= 512;
  }

  /** Returns how many elements of this size a vector holds: one for the scalar twins. */
  public static int lanes(int bytes) {
    return Math.max(1, bits() / (8 * bytes));
  }

  /** Tells whether comparisons and blends of this many lanes are compiled. */
  public static boolean hasMasks(int lanes) {
    return lanes >= MASK_LANES;
  }

  /** Returns the reason for the choice. */
  public static String reason() {
    return OBSTACLE != null
        ? OBSTACLE
        : "jdk.incubator.vector is present, and the JIT compiles it to "
            + BITS
            + "-bit vectors"
            + (MASK_LANES < Integer.MAX_VALUE
                ? ""
                : "; on SVE, JDK 17 leaves tropical and log-sum kernels scalar, unless -XX:UseSVE=0 is given");
  }

  private static @Nullable String absence() {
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
        || System.getProperty("java.vm.info", "").contains("interpreted")
        || System.getProperty("java.vm.info", "").contains("emulated-client")) {
      return "vectors are slow without HotSpot's optimising compiler";
    }
    return ModuleLayer.boot().findModule("jdk.management").isPresent()
        ? null
        : "without the module jdk.management, nothing confirms that vectors would be compiled";
  }

  private static @Nullable String obstacle(Jvm jvm) {
    String flagged = jvm.obstacle();
    return flagged == null && VectorWidth.bits() < 128
        ? "this processor's vectors have fewer than 128 bits"
        : flagged;
  }
}
