package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.fft.internal.Blocks;
import io.faltung.fft.internal.FourierTile;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Providers;
import org.jspecify.annotations.Nullable;

/** Overlap-save by FFT. */
public record OverlapSave<A>(RealStorage<A> type) implements Algorithm<A> {
  @Override
  public boolean transforms() {
    return true;
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    Geometry g = job.geometry();
    int bytes = type.bytes();
    Blocks.Cost cost =
        Cost.ofBlocks(
            Cost.FFT_LEVEL.nanos() / Providers.lanes(bytes),
            (bytes == Double.BYTES ? Cost.FFT_DOUBLE : Cost.FFT_FLOAT).nanos(),
            bytes);
    Blocks blocks =
        job.wants(Approach.FFT, Cost.SETUP.nanos() + cost.perElement() * g.outputs())
            ? Blocks.cheapest(g, cost)
            : null;
    return blocks == null
        ? null
        : new Candidate<>(
            Approach.FFT,
            () -> "overlap-save, " + blocks,
            // Beside the blocks there are the kernel's sums, and the check of the outputs at the
            // edges.
            blocks.nanos() + 3 * Cost.SETUP.nanos(),
            () -> Runner.tiled(blocks.tiling(), new FourierTile<>(type, blocks, job.kernel())));
  }
}
