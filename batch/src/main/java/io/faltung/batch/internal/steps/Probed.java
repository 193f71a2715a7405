package io.faltung.batch.internal.steps;

import io.faltung.Morphology;
import io.faltung.StructuringElement;
import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import io.faltung.core.Grid;
import java.io.IOException;

/** Rows dilated or eroded by a flat element. */
final class Probed extends Rows {
  private final Rows source;
  private final StructuringElement element;
  private final int[] axes;
  private final boolean erode;
  private final boolean skipGaps;
  private final int half;

  Probed(Rows source, StructuringElement element, int[] axes, boolean erode, boolean skipGaps) {
    super(source.shape());
    this.source = source;
    this.element = element;
    this.axes = axes;
    this.erode = erode;
    this.skipGaps = skipGaps;
    int down = Chain.indexOf(axes, 0);
    half = down < 0 ? 0 : element.shape()[down] / 2;
  }

  @Override
  public long reach() {
    return source.reach() + 2L * half;
  }

  @Override
  public double held(long count) {
    return source.held(count + 2L * half) + 2.0 * (count + 2L * half) * width();
  }

  @Override
  @SuppressWarnings("unchecked") // It is given only the arrays of values of the same precision.
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    double absent = erode ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    int from = Math.max(0, first - half);
    int rows = (int) Math.min(rows(), (long) first + count + half) - from;
    Values values = buffers.values(this.element, size(rows));
    source.read(from, rows, values, 0, buffers);
    for (int i = 0; skipGaps && i < values.length(); i++) {
      values.set(i, Double.isNaN(values.get(i)) ? absent : values.get(i));
    }
    Morphology<?> plain = buffers.single ? Morphology.ofFloats() : Morphology.ofDoubles();
    Morphology<Object> morphology = (Morphology<Object>) plain.axes(axes).threads(buffers.threads);
    Grid<Object> strip = Grid.of(values.array(), with(0, rows));
    Values.of((erode ? morphology.erode(strip, element) : morphology.dilate(strip, element)).data())
        .copy(size(first - from), into, at, size(count));
    for (int i = at; skipGaps && i < at + size(count); i++) {
      into.set(i, into.get(i) == absent ? Double.NaN : into.get(i));
    }
  }
}
