package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import org.jspecify.annotations.Nullable;

/**
 * A batch of tiny pictures, with one picture in each lane. Their rows are too short to fill
 * vectors, and their borders would take longer to copy than their sums to add.
 *
 * <p>Pictures are transposed into a panel, whose vector k holds sample k of each. A register block
 * is then eight of its outputs. Each output has its own list of the samples that its taps meet,
 * which takes care of the boundary and of strides. A picture may have any rank.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record PicturesInLanes<A>(RealStorage<A> type) implements Algorithm<A> {
  /**
   * With more samples or outputs in a picture, its lists of samples take long to make and to read.
   */
  private static final int LARGEST = 1024;

  private static final int MOST_TERMS = 1 << 15;

  /** The number of pictures, and of the samples and outputs in each. */
  record Batch(int pictures, int samples, int outputs) {
    static Batch of(Geometry g) {
      int pictures = g.output()[0];
      return new Batch(pictures, Shapes.size(g.signal()) / pictures, g.outputs() / pictures);
    }
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    int lanes = Stencil.lanes(type);
    // Under a kernel of one row, the pictures' rows already make one long run.
    boolean oneRow = g.taps() == g.kernel()[g.rowAxis()];
    if (oneRow || !g.passesThrough(0) || g.output()[0] < PicturePanels.GROUP * lanes) {
      return null;
    }
    Batch batch = Batch.of(g);
    double terms = (double) batch.outputs() * g.taps();
    double perVector =
        Cost.TRANSPOSE.nanos() * (batch.samples() + batch.outputs())
            + Cost.STORE_ALONG.nanos() * batch.outputs()
            + Stencil.nanosAVector(1) * terms;
    double nanos =
        Cost.SETUP.nanos()
            + Cost.PREPARE_TAP.nanos() * terms
            + perVector * Shapes.ceilDiv(batch.pictures(), lanes);
    if (Math.max(batch.samples(), batch.outputs()) > LARGEST
        || terms > MOST_TERMS
        || !job.wants(Approach.DIRECT, nanos)
        || !Magnitudes.mayPad(type, g, job.kernel())) {
      return null;
    }
    return new Candidate<>(
        Approach.DIRECT,
        () -> "dense, with a picture in each lane",
        nanos,
        () -> new PicturePanels<>(type, g, job.flipped(), nanos));
  }
}
