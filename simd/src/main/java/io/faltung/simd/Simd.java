package io.faltung.simd;

import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Providers;

/**
 * Which kernels this JVM runs. The choice is made once, when a kernel is first needed. Setting the
 * system property {@code faltung.vector} to {@code false} asks for the scalar twins, and {@code
 * eager} for vectors from the very first term.
 */
public final class Simd {
  private Simd() {}

  /** Tells whether the Vector API kernels are in use. */
  public static boolean isVectorized() {
    return vectorBits() > 0;
  }

  /** Returns the width of the vectors in use, or 0 for the scalar twins. */
  public static int vectorBits() {
    return Providers.bits();
  }

  /**
   * Uses the vector kernels from now on, for a program that knows that it has much to do. A new JVM
   * otherwise starts on plain loops, which need no warm-up. Results are the same either way.
   */
  public static void endColdStart() {
    ColdStart.end();
  }

  /** Returns why these kernels were chosen, in words for a person. */
  public static String reason() {
    return Providers.reason();
  }
}
