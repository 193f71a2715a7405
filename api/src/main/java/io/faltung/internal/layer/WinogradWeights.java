package io.faltung.internal.layer;

import io.faltung.core.internal.RealStorage;
import io.faltung.internal.plan.Epilogue;
import io.faltung.internal.plan.Mix;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.SumProductLeaves;
import io.faltung.simd.internal.WinogradLeaves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A 3² kernel's values at Winograd's 36 points, each a matrix of inputs by outputs; and how large
 * its taps are.
 */
final class WinogradWeights<A> {
  final List<PackedWeights<A>> matrices = new ArrayList<>();

  /** For each output, the greatest magnitude of a weight. */
  final double[] greatest;

  /** The greatest sum, over an output's inputs, of the magnitude of their largest taps. */
  final double gain;

  WinogradWeights(RealStorage<A> type, Mix<A> mix) {
    int size = mix.inputs() * mix.outputs();
    SumProductLeaves<A> sums = Providers.forScanOf(9 * size).sumProduct(type);
    Epilogue<A> none = Epilogue.none(type, mix.outputs());
    A row = type.allocate(3 * size);
    A matrix = type.allocate(size);
    for (int down = 0; down < WinogradTiles.POINTS; down++) {
      evaluate(type, sums, down, mix.weights(), row);
      for (int across = 0; across < WinogradTiles.POINTS; across++) {
        evaluate(type, sums, across, row, matrix);
        matrices.add(new PackedWeights<>(matrix, 1, mix.inputs(), 1, none));
      }
    }
    double[] largest = new double[size];
    for (int at = 0; at < 9 * size; at += size) {
      for (int i = 0; i < size; i++) {
        largest[i] = Math.max(largest[i], Math.abs(type.get(mix.weights(), at + i)));
      }
    }
    greatest = new double[mix.outputs()];
    double[] gains = new double[mix.outputs()];
    for (int i = 0; i < size; i++) {
      greatest[i % gains.length] = Math.max(greatest[i % gains.length], largest[i]);
      gains[i % gains.length] += largest[i];
    }
    gain = Arrays.stream(gains).max().orElseThrow();
  }

  /**
   * Evaluates the polynomials whose coefficients are the thirds of an array, highest first, and
   * divides by Lagrange's denominator.
   */
  private static <A> void evaluate(
      RealStorage<A> type, SumProductLeaves<A> sums, int point, A thirds, A values) {
    double near = WinogradLeaves.NEAR;
    double far = WinogradLeaves.FAR;
    double x = (point < 3 ? near : far) * (point % 2 == 1 ? 1 : -1);
    double scale = 1 / (2 * x * x * (2 * x * x - near * near - far * far));
    double[] factors =
        switch (point) {
          case 0 -> new double[] {0, 0, 1 / (near * near * far * far)};
          case WinogradTiles.POINTS - 1 -> new double[] {1, 0, 0};
          default -> new double[] {x * x * scale, x * scale, scale};
        };
    int count = type.length(values);
    type.clear(values, 0, count);
    for (int third = 0; third < 3; third++) {
      sums.addScaled(thirds, third * count, factors[third], values, 0, 0, count);
    }
  }
}
