package io.faltung.batch.internal.steps;

import io.faltung.Morphology;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Strips;
import io.faltung.batch.internal.rows.Values;
import io.faltung.batch.internal.spec.Task;
import io.faltung.core.Grid;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Each sample's distance to the nearest zero. That may be any sample, so this step alone holds them
 * all.
 */
final class Distances {
  private Distances() {}

  static Rows of(Rows source, int[] axes, Task task) throws IOException {
    int size = source.size(source.rows());
    task.memory().reserve(8.25 * size);
    BitSet foreground = new BitSet(size);
    BitSet gaps = new BitSet();
    Strips.each(
        source,
        false,
        1,
        task,
        (values, first, count, buffers) ->
            () -> {
              for (int i = 0, at = source.size(first); i < values.length(); i++, at++) {
                foreground.set(at, values.doubles[i] != 0);
                if (Double.isNaN(values.doubles[i])) {
                  gaps.set(at);
                }
              }
            });
    task.memory().reserve(8.25 * size);
    Morphology<BitSet> bits = Morphology.ofBits().threads(task.threads());
    int[] lengths = Arrays.stream(axes).sorted().map(axis -> source.shape()[axis]).toArray();
    boolean everyAxis = Arrays.stream(lengths).reduce(1, (a, b) -> a * b) == size;
    double[] distances =
        (everyAxis
                ? bits.distance(Grid.of(foreground, lengths))
                : bits.axes(axes).distance(Grid.of(foreground, source.shape())))
            .data();
    if (!task.settings().gaps().skip()) {
      gaps.stream().forEach(i -> distances[i] = Double.NaN);
    }
    return Rows.of(Values.of(distances), source.shape());
  }
}
