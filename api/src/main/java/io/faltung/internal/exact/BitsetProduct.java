package io.faltung.internal.exact;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.CroppedJob;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Planner;
import io.faltung.internal.plan.Runner;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Bitsets of any rank, laid out flat with room between rows, as one product of bit strings. */
public record BitsetProduct(Domain<int[]> ints) implements Algorithm<BitSet> {
  @Override
  public boolean transforms() {
    return true;
  }

  @Override
  public Candidate<BitSet> consider(Job<BitSet> job) {
    CroppedJob crop = CroppedJob.of(job.geometry());
    Geometry g = crop.geometry();
    int[] room = new int[g.rank()];
    for (int axis = 0; axis < room.length; axis++) {
      // Enough that no output that is kept reads the end of one row as the start of the next.
      long padded = (long) g.signal()[axis] + Math.max(0, Math.max(g.before(axis), g.after(axis)));
      room[axis] = Shapes.length(Math.max(padded, g.kernel()[axis]));
    }
    Shapes.length(Shapes.size(room) + (1L << 16));
    String name =
        switch (job.approach()) {
          case FFT -> "exact number-theoretic transform";
          case DIRECT -> "shift-and-or over the sparser side";
          default ->
              "shift-and-or over the sparser side, or an exact transform if that proves slow";
        };
    return new Candidate<>(
        job.approach() == Approach.FFT ? Approach.FFT : Approach.DIRECT,
        () -> name,
        Cost.BIT_TERM.nanos() * g.terms() + Cost.BIT_OUTPUT.nanos() * g.outputs(),
        () -> prepare(job, crop, Shapes.strides(room)));
  }

  private Runner<BitSet> prepare(Job<BitSet> job, CroppedJob crop, int[] strides) {
    Geometry g = crop.geometry();
    Mover<long[], long[]> mover = BitStrings::or;
    int taps = Shapes.span(g.kernel(), strides);
    long[] kernel = BitStrings.allocate(taps);
    mover.moveBox(
        g.kernel(), job.kernel().toLongArray(), 0, Shapes.strides(g.kernel()), kernel, 0, strides);
    int samples = Shapes.span(g.signal(), strides);
    int[] dense = g.unstrided().output();
    int outputs = Shapes.span(dense, strides);
    int start = IntStream.range(0, g.rank()).map(axis -> g.start()[axis] * strides[axis]).sum();
    Geometry flat =
        new Geometry(
            new int[] {samples},
            new int[] {taps},
            new int[] {start},
            new int[] {outputs},
            Boundary.ZERO);

    // The bits between rows start out set, so that they do not keep a block from counting as full.
    long[] unwanted = BitStrings.allocate(outputs);
    mover.moveBox(dense, new long[] {1}, 0, new int[dense.length], unwanted, 0, strides);
    Arrays.setAll(unwanted, word -> ~unwanted[word]);

    return (signal, sink, threads) -> {
      long[] words = BitStrings.allocate(samples);
      crop.read(
          new Signal<>(
              LongStorage.INSTANCE,
              signal.whole(Shapes.size(job.geometry().signal())).toLongArray(),
              signal.fill().toLongArray()),
          mover,
          words,
          strides);
      double budget =
          job.approach() == Approach.DIRECT
              ? Double.POSITIVE_INFINITY
              : Cost.BIT_TRANSFORM_SETUP.nanos()
                  + Cost.BIT_TRANSFORM.nanos() * (outputs + (double) Math.min(taps, samples));
      long[] product =
          job.approach() == Approach.FFT
              ? null
              : new ShiftAndOr(words, kernel, start).orInto(unwanted, budget, threads);
      if (product == null) {
        product = count(flat, words, kernel, threads);
      }
      long[] packed = BitStrings.allocate(g.outputs());
      mover.moveBox(
          g.output(),
          product,
          0,
          Shapes.times(strides, g.stride()),
          packed,
          0,
          Shapes.strides(g.output()));
      sink.writer().move(BitSet.valueOf(packed), 0, 1, sink.data(), 0, g.outputs());
    };
  }

  /** Counts the terms of each output exactly, and keeps those that have any. */
  private long[] count(Geometry flat, long[] words, long[] kernel, int threads) {
    int[] counts = new int[flat.outputs()];
    Signal<int[]> signal =
        new Signal<>(IntStorage.INSTANCE, BitStrings.unpack(words, flat.signal()[0]), new int[1]);
    Planner.planAdjacent(Job.of(ints, flat, BitStrings.unpack(kernel, flat.taps()), Approach.FFT))
        .runner()
        .convolve(signal, new Sink<>(IntStorage.INSTANCE, counts), threads);
    long[] product = BitStrings.allocate(counts.length);
    for (int i = 0; i < counts.length; i++) {
      product[i >> 6] |= (long) Integer.signum(counts[i]) << i;
    }
    return product;
  }
}
