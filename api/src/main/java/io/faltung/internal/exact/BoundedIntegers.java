package io.faltung.internal.exact;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Scratch;
import io.faltung.core.internal.Storage;
import io.faltung.internal.direct.OutputByOutput;
import io.faltung.internal.direct.Patches;
import io.faltung.internal.direct.Stencil;
import io.faltung.internal.direct.Sweep;
import io.faltung.internal.element.IntegerElements;
import io.faltung.internal.element.WideSums;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Integer register blocks, for each tile whose values show that no sum can wrap. */
public record BoundedIntegers<A>(IntegerElements<A> type) implements Algorithm<A> {
  private static final int FIRST_TAPS = 1024;
  private static final int RUN = 256;

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    if (!job.wants(Approach.DIRECT, Cost.SETUP.nanos())) {
      return null;
    }
    // The first taps rule out most long kernels of residues.
    if (g.taps() > FIRST_TAPS
        && safePeak(KernelSizes.of(type, job.kernel(), FIRST_TAPS)) < type.modulus() / 2.0) {
      return null;
    }
    KernelSizes taps = KernelSizes.of(type, job.kernel(), g.taps());
    double safePeak = safePeak(taps);
    if (safePeak < type.modulus() / 2.0) {
      return null;
    }
    Sweep<A> sweep = Sweep.linear(job.storage(), Stencil.lanes(job.storage()), g);
    double nanos =
        ratio(job, taps, safePeak) * Stencil.nanos(sweep, g)
            + (type.modulus() > 0 ? Cost.RESIDUE_OUTPUT : Cost.INTEGER_OUTPUT).nanos() * g.outputs()
            + Cost.PREPARE_TAP.nanos() * g.taps()
            + Patches.trafficNanos(g)
            + Cost.LAYOUT.nanos();
    return new Candidate<>(
        Approach.DIRECT,
        () -> "integer register blocks, widened where a sum could overflow",
        nanos,
        () -> prepare(job, sweep, safePeak));
  }

  /** Returns how many times as long as blocks of doubles these are likely to take. */
  private double ratio(Job<A> job, KernelSizes taps, double safePeak) {
    boolean multipliesLongs =
        job.kernel() instanceof long[]
            && !(LongsInDoubles.pays(job.geometry())
                && taps.likelyPeak() <= peakInDoubles(safePeak));
    return (multipliesLongs ? Cost.LONG_RATIO : Cost.INTEGER_RATIO).nanos();
  }

  /** Returns the greatest sample whose sums are exact in doubles. */
  private double peakInDoubles(double safePeak) {
    return safePeak * ((double) LongsInDoubles.GREATEST / (double) type.greatest());
  }

  /** Returns the greatest sample whose sums with these taps fit. */
  private double safePeak(KernelSizes taps) {
    // The margin covers the rounding of the sum, of at most 2^31 doubles.
    return (double) type.greatest() / (taps.mass() * (1 + 0x1p-20));
  }

  /** Returns the outputs that read a sample over the peak, or null if that may be most of them. */
  private @Nullable BitSet readersOfLarge(
      Patches<A> patches, A patch, int[] offsets, double safePeak) {
    BitSet readers = new BitSet();
    long[] run = new long[RUN];
    for (int at = 0, left = patches.size / offsets.length; at < patches.size; at += RUN) {
      int count = Math.min(RUN, patches.size - at);
      type.widen(patch, at, 1, run, 0, count);
      for (int i = 0; i < count; i++) {
        if (Math.abs((double) run[i]) > safePeak) {
          if (left-- == 0) {
            return null;
          }
          patches.forEachReader(at + i, offsets, readers::set);
        }
      }
    }
    return readers;
  }

  /** Returns how many outputs lie between one at an index and the next that is marked. */
  private static int untilNext(BitSet places, int[] index, int[] strides) {
    int place = 0;
    for (int axis = 0; axis < index.length; axis++) {
      place += index[axis] * strides[axis];
    }
    int next = places.nextSetBit(place);
    return next < 0 ? Integer.MAX_VALUE : next - place;
  }

  private Runner<A> prepare(Job<A> job, Sweep<A> sweep, double safePeak) {
    Geometry g = job.geometry();
    Storage<A> storage = job.storage();
    Patches<A> patches = new Patches<>(g, storage, sweep, 0, false);
    Mover<A, A> reader = type.reader();
    Mover<A, A> writer = type.writer();
    A flipped = storage.allocate(g.taps());
    reader.move(job.kernel(), g.taps() - 1, -1, flipped, 0, g.taps());
    Stencil<A> stencil = patches.stencil(flipped, tap -> true, false);
    LongsInDoubles doubles =
        flipped instanceof long[] longs && LongsInDoubles.pays(g)
            ? new LongsInDoubles(g, sweep.layout, longs)
            : null;
    OutputByOutput<A> wide = new OutputByOutput<>(job, () -> new WideSums<>(type));
    ScanLeaves<A> scan = Providers.chosen().scan(storage);
    int[] offsets = patches.offsets(IntStream.range(0, g.taps()).toArray());
    return Runner.tiled(
        patches.tiling,
        tile -> {
          A patch = patches.gatherAll(tile, reader, 1);
          A range = tile.scratch.get(Scratch.Slot.RANGE, storage, 2);
          long[] ends = tile.scratch.get(Scratch.Slot.LEAF, LongStorage.INSTANCE, 2);
          scan.range(patch, 0, patches.size, range);
          type.widen(range, 0, 1, ends, 0, 2);
          double peak = Math.max(-(double) ends[0], (double) ends[1]);
          if (peak > safePeak) {
            BitSet mayOverflow = readersOfLarge(patches, patch, offsets, safePeak);
            if (mayOverflow == null) {
              wide.computeTile(tile);
            } else {
              tile.write(writer, patches.sweepAside(stencil, tile, patch), 0, patches.strides);
              wide.computeSome(tile, index -> untilNext(mayOverflow, index, patches.strides));
            }
          } else if (doubles != null && peak <= peakInDoubles(safePeak)) {
            doubles.sweep(tile, (long[]) patch);
            tile.write(writer, patch, 0, patches.strides);
          } else {
            tile.write(writer, patches.sweepAside(stencil, tile, patch), 0, patches.strides);
          }
        });
  }
}
