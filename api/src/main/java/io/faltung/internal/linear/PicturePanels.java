package io.faltung.internal.linear;

import io.faltung.core.internal.BoundaryRuns;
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
import io.faltung.internal.linear.PicturesInLanes.Batch;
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
 * Runs a {@link PicturesInLanes} job one panel at a time, so that it stays in the nearest cache.
 */
final class PicturePanels<A> implements Runner<A> {
  /** The panels that a worker takes at a time. */
  static final int GROUP = 8;

  private static final int BLOCK = BlockLeaf.VECTORS;
  private static final int[] NO_MIRRORS = {};

  private final RealStorage<A> type;
  private final Batch batch;
  private final A weights;
  private final double nanos;
  private final int taps;
  private final int lanes;
  private final int blocks;

  /** The elements of a panel. Its last vector is what stands beyond the pictures. */
  private final int size;

  /** Where each output's taps read in a panel, as {@link SumProductLeaves#listed} takes them. */
  private final int[] offsets;

  PicturePanels(RealStorage<A> type, Geometry g, A weights, double nanos) {
    this.type = type;
    this.weights = weights;
    this.nanos = nanos;
    batch = Batch.of(g);
    taps = g.taps();
    lanes = Stencil.lanes(type);
    blocks = Shapes.ceilDiv(batch.outputs(), BLOCK);
    size = (squares(Math.max(batch.samples(), blocks * BLOCK)) * lanes + 1) * lanes;
    offsets = new int[blocks * BLOCK * taps];
    int[] output = new int[g.rank()];
    int[] tap = new int[g.rank()];
    for (int i = 0; i < batch.outputs(); i++) {
      for (int t = 0; t < taps; t++) {
        int sample = sample(g, output, tap);
        offsets[place(i, t)] = sample < 0 ? size - lanes : sample * lanes;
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
      int index = BoundaryRuns.index(g.boundary(), position, g.signal()[axis]);
      if (index < 0) {
        return -1;
      }
      sample = sample * g.signal()[axis] + index;
    }
    return sample;
  }

  /** Returns where an output's tap lies in {@link #offsets}. */
  private int place(int output, int tap) {
    return (output / BLOCK * taps + tap) * BLOCK + output % BLOCK;
  }

  private int squares(int numbers) {
    return Shapes.ceilDiv(numbers, lanes);
  }

  @Override
  public void convolve(Signal<A> signal, Sink<A> sink, int threads) {
    Workers.share(
        Shapes.ceilDiv(batch.pictures(), GROUP * lanes),
        threads,
        scratch -> new Worker(signal, sink, scratch)::compute);
  }

  private final class Worker {
    private final Scratch scratch;
    private final Signal<A> signal;
    private final Mover<A, A> reader;
    private final A target;
    private final Mover<A, A> writer;
    private final int[] starts = new int[lanes];
    private final int[] reads = new int[taps];

    /** Holds a panel of samples, one of sums, and a panel's pictures as runs. */
    private final A work;

    private final int in;
    private final int sums;
    private final int runs;

    /** Each is null until it takes over from plain loops; see {@link ColdStart}. */
    private @Nullable RunLeaf<A> leaf;

    private @Nullable Transposer<A> transposer;

    Worker(Signal<A> signal, Sink<A> sink, Scratch scratch) {
      this.scratch = scratch;
      this.signal = signal;
      reader = signal.into(type);
      target = sink.data();
      writer = sink.writer();
      work = scratch.get(Slot.PATCH, type, 3 * size + lanes);
      in = Alignment.of(ColdStart.scan(type), work, 3 * size, nanos);
      sums = in + size;
      runs = sums + size;
      type.move(signal.fill(), 0, 0, work, sums - lanes, lanes);
    }

    /** Does a group of panels. Lanes beyond the last picture work on what is left in them. */
    void compute(int group) {
      takeOverWhatIsReady();
      int first = group * GROUP * lanes;
      int end = first + Math.min(GROUP * lanes, batch.pictures() - first);
      for (int picture = first; picture < end; picture += lanes) {
        read(picture, Math.min(lanes, end - picture));
        sum();
        write(picture, Math.min(lanes, end - picture));
      }
    }

    private void takeOverWhatIsReady() {
      if (leaf == null && !ColdStart.lasts()) {
        RunLeaf<A> listed = Providers.chosen().sumProduct(type).listed();
        leaf = ColdStart.isReady(type, listed, 1, taps) ? listed : null;
      }
      if (transposer == null && ColdStart.transposes(type)) {
        transposer = new Transposer<>(Providers.chosen().panel(type));
      }
    }

    private void read(int picture, int count) {
      int samples = batch.samples();
      reader.move(signal.data(), picture * samples, 1, work, runs, count * samples);
      if (transposer != null) {
        transposer.intoPanel(work, runsApart(samples), work, in, squares(samples));
      } else {
        type.moveRows(work, runs, 1, samples, work, in, lanes, samples, count);
      }
    }

    private void sum() {
      if (leaf != null) {
        leaf.accumulate(
            work,
            in,
            0,
            offsets,
            weights,
            0,
            taps,
            work,
            sums,
            lanes,
            false,
            blocks,
            BLOCK * lanes);
        return;
      }
      for (int i = 0; i < batch.outputs(); i++) {
        for (int t = 0; t < taps; t++) {
          reads[t] = offsets[place(i, t)];
        }
        ColdStart.spend(type, scratch, 1, lanes, taps)
            .sum(work, in, 0, reads, NO_MIRRORS, weights, work, sums + i * lanes, 0, 1, lanes);
      }
    }

    private void write(int picture, int count) {
      int outputs = batch.outputs();
      int apart = squares(outputs) * lanes;
      if (transposer != null) {
        transposer.outOfPanel(work, sums, work, runsApart(apart), squares(outputs));
      } else {
        type.moveRows(work, sums, 1, lanes, work, runs, apart, count, outputs);
      }
      writer.moveRows(work, runs, apart, 1, target, picture * outputs, outputs, count, outputs);
    }

    /** Returns where each lane's run starts. */
    private int[] runsApart(int apart) {
      for (int lane = 0; lane < lanes; lane++) {
        starts[lane] = runs + lane * apart;
      }
      return starts;
    }
  }
}
