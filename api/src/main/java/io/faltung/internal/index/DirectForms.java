package io.faltung.internal.index;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The convolutions that need no subtraction. For n = 2^k, xor takes 4^k products, and and, or and
 * subsets 3^k.
 */
record DirectForms<A>(IndexOperation operation, Runs<A> runs) {
  /** Is given two blocks whose convolution goes to a block of the result. */
  private interface Leaf<A> {
    void take(int at, A a, int i, A b, int j);
  }

  A convolve(A a, A b, int n) {
    A out = runs.zeros(n);
    switch (operation) {
      case GCD -> byGcd(out, a, b, n);
      case LCM -> byLcm(out, a, b, n);
      case PRODUCT -> byProduct(out, a, b, n);
      default -> byBits(out, a, b, n);
    }
    return out;
  }

  /**
   * The highest bits make some dozens of smaller jobs, which then go side by side in the lanes of
   * vectors.
   */
  private void byBits(A out, A a, A b, int n) {
    int size = n < 256 ? n : n / (operation == IndexOperation.XOR ? 8 : 16);
    int lanes = size == n ? 1 : operation == IndexOperation.XOR ? 64 : 88;
    Storage<A> storage = runs.storage();
    A x = zeros(Shapes.size(size, lanes));
    A y = zeros(size * lanes);
    A z = zeros(size * lanes);
    List<Integer> targets = new ArrayList<>();
    halve(
        0,
        a,
        0,
        b,
        0,
        n,
        size,
        new HashMap<>(),
        (at, left, i, right, j) -> {
          Workers.checkInterrupt();
          storage.moveRows(left, i, 1, 1, x, targets.size(), lanes, size, 1);
          storage.moveRows(right, j, 1, 1, y, targets.size(), lanes, size, 1);
          targets.add(at);
        });
    halve(
        0,
        x,
        0,
        y,
        0,
        size * lanes,
        lanes,
        new HashMap<>(),
        (at, left, i, right, j) -> runs.addProducts(z, at, 1, left, i, 1, right, j, 1, lanes));
    A lane = storage.allocate(size);
    for (int k = 0; k < targets.size(); k++) {
      Workers.checkInterrupt();
      storage.move(z, k, lanes, lane, 0, size);
      runs.add(out, targets.get(k), lane, 0, size);
    }
  }

  private A zeros(int count) {
    Workers.checkInterrupt();
    return runs.zeros(count);
  }

  /**
   * Splits both arrays by their highest bit, and goes on with each pair of halves whose indices
   * meet, until blocks are as short as {@code least}.
   */
  private void halve(
      int at, A a, int i, A b, int j, int length, int least, Map<Integer, A> spare, Leaf<A> leaf) {
    if (length == least) {
      leaf.take(at, a, i, b, j);
      return;
    }
    if (length >= 32 * least) {
      Workers.checkInterrupt();
    }
    int half = length / 2;
    // And is or with the halves exchanged.
    int without = operation == IndexOperation.AND ? half : 0;
    int with = half - without;
    halve(at + without, a, i + without, b, j + without, half, least, spare, leaf);
    halve(at + with, a, i + without, b, j + with, half, least, spare, leaf);
    if (operation == IndexOperation.AND || operation == IndexOperation.OR) {
      A either = spare.computeIfAbsent(half, runs.storage()::allocate);
      runs.storage().move(b, j, 1, either, 0, half);
      runs.add(either, 0, b, j + half, half);
      halve(at + with, a, i + with, either, 0, half, least, spare, leaf);
      return;
    }
    halve(at + half, a, i + half, b, j, half, least, spare, leaf);
    if (operation == IndexOperation.XOR) {
      halve(at, a, i + half, b, j + half, half, least, spare, leaf);
    }
  }

  /** The gcd with i repeats after i numbers, so b is first summed by remainder. */
  private void byGcd(A out, A a, A b, int n) {
    A sums = runs.storage().allocate(n);
    int[] gcds = new int[n];
    for (int i = 1; i <= n; i++) {
      if (runs.isZero(a, i - 1)) {
        continue;
      }
      Workers.checkInterrupt();
      runs.storage().move(b, 0, 1, sums, 0, i);
      for (int from = i; from < n; from += Math.min(i, n - from)) {
        runs.add(sums, 0, b, from, Math.min(i, n - from));
      }
      for (int d = 1; d <= i; d++) {
        for (int j = i % d == 0 ? d : i + 1; j <= i; j += d) {
          gcds[j - 1] = d;
        }
      }
      for (int j = 0; j < i; j++) {
        runs.addProducts(out, gcds[j] - 1, 0, a, i - 1, 0, sums, j, 0, 1);
      }
    }
  }

  /** Each pair is g·u and g·v for u and v with no common factor. */
  private void byLcm(A out, A a, A b, int n) {
    for (int u = 1; u <= n; u++) {
      Workers.checkInterrupt();
      for (int v = 1; v <= n / u; v++) {
        if (IndexOperation.gcd(u, v) == 1) {
          runs.addProducts(out, u * v - 1, u * v, a, u - 1, u, b, v - 1, v, n / u / v);
        }
      }
    }
  }

  /** One of two factors is at most √n, and each such is a long run over the other. */
  private void byProduct(A out, A a, A b, int n) {
    for (int i = 1; i <= n / i; i++) {
      Workers.checkInterrupt();
      runs.addProducts(out, i * i - 1, i, a, i - 1, 0, b, i - 1, 1, n / i - i + 1);
      runs.addProducts(out, i * i + i - 1, i, a, i, 1, b, i - 1, 0, n / i - i);
    }
  }
}
