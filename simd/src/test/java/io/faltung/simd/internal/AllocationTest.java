package io.faltung.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AllocationTest {
  /** A warm-up waits for rounds that allocate nothing, and would else never see one. */
  @Test
  void measuringAllocatesNothingItself() {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 10; i++) {
      long before = Allocation.soFar();
      least = Math.min(least, Allocation.soFar() - before);
    }
    assertThat(least).isZero();
  }
}
