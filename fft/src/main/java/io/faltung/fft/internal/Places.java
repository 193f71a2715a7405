package io.faltung.fft.internal;

import java.util.Arrays;

/** Some outputs of a block, by their places in it. */
final class Places {
  int[] at = new int[16];
  int count;

  void add(int place) {
    if (count == at.length) {
      at = Arrays.copyOf(at, 2 * count);
    }
    at[count++] = place;
  }
}
