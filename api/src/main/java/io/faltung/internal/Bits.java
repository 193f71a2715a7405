package io.faltung.internal;

import io.faltung.core.Boundary;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Bitsets of any rank, laid out flat with room between rows, as one product of bit strings. */
record Bits(Domain<int[]> ints) implements Algorithm<BitSet> {
  @Override
  public boolean transforms() {
    return true;
  }

  @Override
  public Candidate<BitSet> consider(Job<BitSet> job) {
    Crop crop = Crop.of(job.geometry());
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
        g.terms() / 1000 + g.outputs() / 10.0,
        () -> prepare(job, crop, Shapes.strides(room)));
  }

  private Runner<BitSet> prepare(Job<BitSet> job, Crop crop, int[] strides) {
    Geometry g = crop.geometry();
    Mover<long[], long[]> mover = Words::or;
    int taps = Shapes.span(g.kernel(), strides);
    long[] kernel = Words.allocate(taps);
    mover.moveBox(
        g.kernel(), job.kernel().toLongArray(), 0, Shapes.strides(g.kernel()), kernel, 0, strides);
    int samples = Shapes.span(g.signal(), strides);
    int outputs = Shapes.span(g.output(), strides);
    int start = IntStream.range(0, g.rank()).map(axis -> g.start()[axis] * strides[axis]).sum();
    Geometry flat =
        new Geometry(
            new int[] {samples},
            new int[] {taps},
            new int[] {start},
            new int[] {outputs},
            Boundary.ZERO);

    // The bits between rows start out set, so that they do not keep a block from counting as full.
    long[] unwanted = Words.allocate(outputs);
    for (int row = 0; row < Shapes.rows(g.output()); row++) {
      Words.or(
          new long[] {1},
          0,
          0,
          unwanted,
          Shapes.rowOffset(row, g.output(), strides),
          Shapes.width(g.output()));
    }
    Arrays.setAll(unwanted, word -> ~unwanted[word]);

    return (signal, out, sink, threads) -> {
      long[] words = Words.allocate(samples);
      crop.read(
          new Signal<>(signal.data().toLongArray(), signal.fill().toLongArray(), mover),
          mover,
          words,
          strides);
      double budget =
          job.approach() == Approach.DIRECT
              ? Double.POSITIVE_INFINITY
              : 20_000 + 8.0 * (outputs + (double) Math.min(taps, samples));
      long[] product =
          job.approach() == Approach.FFT
              ? null
              : new ShiftAndOr(words, kernel, start).run(unwanted, budget, threads);
      if (product == null) {
        product = count(flat, words, kernel, threads);
      }
      long[] packed = Words.allocate(g.outputs());
      mover.moveBox(g.output(), product, 0, strides, packed, 0, Shapes.strides(g.output()));
      out.or(BitSet.valueOf(packed));
    };
  }

  /** Counts the terms of each output exactly, and keeps those that have any. */
  private long[] count(Geometry flat, long[] words, long[] kernel, int threads) {
    int[] counts = new int[flat.outputs()];
    Signal<int[]> signal =
        new Signal<>(Words.unpack(words, flat.signal()[0]), new int[1], IntStorage.INSTANCE);
    Planner.plan(ints, flat, Words.unpack(kernel, flat.taps()), Approach.FFT)
        .runner()
        .run(signal, counts, IntStorage.INSTANCE, threads);
    long[] product = Words.allocate(counts.length);
    for (int i = 0; i < counts.length; i++) {
      product[i >> 6] |= (long) Integer.signum(counts[i]) << i;
    }
    return product;
  }
}
