package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Workers;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.ColdStart;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.RunLeaf;
import io.faltung.simd.internal.SumProductLeaves;
import io.faltung.simd.internal.Transposer;
import org.jspecify.annotations.Nullable;

/**
 * A batch of tiny pictures, with one picture in each lane. Their rows are too short to fill
 * vectors, and their borders would take longer to copy than their sums to add.
 *
 * <p>Pictures are transposed into a panel, whose vector k holds sample k of each. A register block
 * is then one output in eight panels. Each output has its own list of the samples that its taps
 * meet, which takes care of the boundary and of strides. A picture may have any rank.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record PicturesInLanes<A>(RealStorage<A> type) implements Algorithm<A> {
  private static final int PANELS = BlockLeaf.VECTORS;

  /** With more samples or outputs in a picture, the panels would leave the second-level cache. */
  private static final int LARGEST = 1024;

  private static final int MOST_TERMS = 1 << 15;
  private static final int[] NO_MIRRORS = {};

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    int lanes = Stencil.lanes(type);
    int pictures = g.output()[0];
    // Under a kernel of one row, the pictures' rows already make one long run.
    boolean oneRow = g.taps() == g.kernel()[g.rowAxis()];
    if (oneRow || !g.passesThrough(0) || pictures < PANELS * lanes) {
      return null;
    }
    int samples = Shapes.size(g.signal()) / pictures;
    int outputs = g.outputs() / pictures;
    double terms = (double) outputs * g.taps();
    double perVector =
        Cost.TRANSPOSE.nanos() * (samples + outputs)
            + Cost.STORE_ALONG.nanos() * outputs
            + Stencil.nanosAVector(1) * terms;
    double nanos =
        Cost.SETUP.nanos()
            + Cost.PREPARE_TAP.nanos() * terms
            + perVector * PANELS * Shapes.ceilDiv(pictures, PANELS * lanes);
    if (Math.max(samples, outputs) > LARGEST
        || terms > MOST_TERMS
        || !job.wants(Approach.DIRECT, nanos)
        || !Magnitudes.mayPad(type, g, job.kernel())) {
      return null;
    }
    return new Candidate<>(
        Approach.DIRECT,
        () -> "dense, with a picture in each lane",
        nanos,
        () -> new Panels<>(type, g, job.flipped(), nanos));
  }

  private static final class Panels<A> implements Runner<A> {
    private final RealStorage<A> type;
    private final A weights;
    private final double nanos;
    private final int lanes;
    private final int pictures;
    private final int samples;
    private final int outputs;

    /** From one panel to the next. After its samples comes the vector that stands beyond them. */
    private final int pitch;

    /** For each output, where its taps read in a panel. */
    private final int[][] offsets;

    Panels(RealStorage<A> type, Geometry g, A weights, double nanos) {
      this.type = type;
      this.weights = weights;
      this.nanos = nanos;
      lanes = Stencil.lanes(type);
      pictures = g.output()[0];
      samples = Shapes.size(g.signal()) / pictures;
      outputs = g.outputs() / pictures;
      int vectors = squares(Math.max(samples, outputs)) * lanes + 1;
      pitch = Math.max(SumProductLeaves.PITCH, vectors) * lanes;
      offsets = new int[outputs][g.taps()];
      int[] output = new int[g.rank()];
      int[] tap = new int[g.rank()];
      for (int[] reads : offsets) {
        for (int t = 0; t < reads.length; t++) {
          int sample = sample(g, output, tap);
          reads[t] = sample < 0 ? pitch - lanes : sample * lanes;
          Shapes.advance(tap, g.kernel());
        }
        Shapes.advance(output, g.output());
      }
    }

    /** Returns the number of the sample that a tap of the flipped kernel meets, or −1. */
    private static int sample(Geometry g, int[] output, int[] tap) {
      int sample = 0;
      for (int axis = 0; axis < output.length; axis++) {
        long position = (long) output[axis] * g.stride()[axis] - g.before(axis) + tap[axis];
        int index = g.boundary().source(position, g.signal()[axis]);
        if (index < 0) {
          return -1;
        }
        sample = sample * g.signal()[axis] + index;
      }
      return sample;
    }

    private int squares(int numbers) {
      return Shapes.ceilDiv(numbers, lanes);
    }

    @Override
    public void convolve(Signal<A> signal, Sink<A> sink, int threads) {
      Workers.share(
          Shapes.ceilDiv(pictures, PANELS * lanes),
          threads,
          scratch -> new Worker(signal, sink, scratch)::compute);
    }

    private final class Worker {
      private final Transposer<A> transposer = new Transposer<>(Providers.chosen().panel(type));
      private final RunLeaf<A> leaf = Providers.chosen().sumProduct(type).block(1, pitch);
      private final Scratch scratch;
      private final Signal<A> signal;
      private final Mover<A, A> reader;
      private final A target;
      private final Mover<A, A> writer;
      private final int[] starts = new int[lanes];

      /** Holds the panels of samples, those of sums, and one panel's pictures as runs. */
      private final A work;

      private final int in;
      private final int sums;
      private final int runs;

      /** Whether vectors have taken over from plain loops in the sums; see {@link ColdStart}. */
      private boolean warm;

      /** The same for the transposes. */
      private boolean shuffles;

      Worker(Signal<A> signal, Sink<A> sink, Scratch scratch) {
        this.scratch = scratch;
        this.signal = signal;
        reader = signal.into(type);
        target = sink.data();
        writer = sink.writer();
        work = scratch.get(Slot.PATCH, type, (2 * PANELS + 1) * pitch + lanes);
        in = Alignment.of(ColdStart.scan(type), work, pitch, nanos);
        sums = in + PANELS * pitch;
        runs = sums + PANELS * pitch;
        type.moveRows(signal.fill(), 0, 0, 0, work, in + pitch - lanes, pitch, PANELS, lanes);
      }

      /** Does a group of pictures. Lanes beyond the last picture work on what is left in them. */
      void compute(int group) {
        int first = group * PANELS * lanes;
        int count = Math.min(PANELS * lanes, pictures - first);
        int taps = offsets[0].length;
        warm = warm || ColdStart.isReady(type, leaf, 1, taps);
        shuffles = shuffles || ColdStart.transposes(type);
        for (int done = 0; done < count; done += lanes) {
          read(first + done, Math.min(lanes, count - done), in + done / lanes * pitch);
        }
        for (int i = 0, to = sums; i < outputs; i++, to += lanes) {
          if (warm) {
            leaf.accumulate(work, in, pitch, offsets[i], weights, 0, taps, work, to, pitch, false);
          } else {
            ColdStart.spend(type, scratch, PANELS, lanes, taps)
                .sum(
                    work,
                    in,
                    pitch,
                    offsets[i],
                    NO_MIRRORS,
                    weights,
                    work,
                    to,
                    pitch,
                    PANELS,
                    lanes);
          }
        }
        for (int done = 0; done < count; done += lanes) {
          write(sums + done / lanes * pitch, first + done, Math.min(lanes, count - done));
        }
      }

      private void read(int picture, int count, int panel) {
        reader.move(signal.data(), picture * samples, 1, work, runs, count * samples);
        if (shuffles) {
          spaceRuns(samples);
          transposer.intoPanel(work, starts, work, panel, squares(samples));
        } else {
          type.moveRows(work, runs, 1, samples, work, panel, lanes, samples, count);
        }
      }

      private void write(int panel, int picture, int count) {
        int apart = squares(outputs) * lanes;
        if (shuffles) {
          spaceRuns(apart);
          transposer.outOfPanel(work, panel, work, starts, squares(outputs));
        } else {
          type.moveRows(work, panel, 1, lanes, work, runs, apart, count, outputs);
        }
        writer.moveRows(work, runs, apart, 1, target, picture * outputs, outputs, count, outputs);
      }

      private void spaceRuns(int apart) {
        for (int lane = 0; lane < lanes; lane++) {
          starts[lane] = runs + lane * apart;
        }
      }
    }
  }
}
