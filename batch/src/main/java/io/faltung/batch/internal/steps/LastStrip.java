package io.faltung.batch.internal.steps;

import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import java.io.IOException;

/**
 * Rows that two readers share, such as a step and its {@link KeptGaps}. Each worker keeps the strip
 * that it read last, so that the steps before are not run again for the second reader.
 */
final class LastStrip extends Rows {
  private final Rows source;

  LastStrip(Rows source) {
    super(source.shape());
    this.source = source;
  }

  @Override
  public long reach() {
    return source.reach();
  }

  @Override
  public double held(long count) {
    return source.held(count) + (double) count * width();
  }

  @Override
  public void read(int first, int count, Values into, int at, Buffers buffers) throws IOException {
    if (into.single != buffers.single) {
      source.read(first, count, into, at, buffers);
      return;
    }
    Buffers.Strip kept = buffers.strips.get(this);
    if (kept == null || first < kept.first() || first + count > kept.first() + kept.count()) {
      kept = new Buffers.Strip(first, count, buffers.values(this, size(count)));
      source.read(first, count, kept.values(), 0, buffers);
      buffers.strips.put(this, kept);
    }
    kept.values().copy(size(first - kept.first()), into, at, size(count));
  }
}
