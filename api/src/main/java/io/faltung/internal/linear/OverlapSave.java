package io.faltung.internal.linear;

import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.fft.internal.Blocks;
import io.faltung.fft.internal.FourierTile;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Cost;
import io.faltung.internal.plan.Job;
import io.faltung.internal.plan.Mix;
import io.faltung.internal.plan.Runner;
import io.faltung.simd.internal.Providers;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Overlap-save by FFT. In a mix, each input block is transformed once and the outputs are sums of
 * products of spectra.
 *
 * @param <A> the array
 * @param type doubles or floats
 */
public record OverlapSave<A>(RealStorage<A> type) implements Algorithm<A> {
  /**
   * The share of one convolution's time that reading and the forward transform take; the product;
   * the inverse and writing.
   */
  private static final double FORWARD = 0.4;

  private static final double PRODUCT = 0.25;
  private static final double INVERSE = 0.35;

  /** A mix keeps no more elements of spectra than this, unless its signal is as large. */
  private static final double MOST_SPECTRA = 1 << 25;

  @Override
  public boolean transforms() {
    return true;
  }

  private Blocks.Cost cost() {
    int bytes = type.bytes();
    return Cost.ofBlocks(
        Cost.FFT_LEVEL.nanos() / Providers.lanes(bytes),
        (bytes == Double.BYTES ? Cost.FFT_DOUBLE : Cost.FFT_FLOAT).nanos(),
        bytes,
        true);
  }

  @Override
  public boolean takes(Job<A> job) {
    return job.isPlain() || job.isMix();
  }

  @Override
  public @Nullable Candidate<A> consider(Job<A> job) {
    if (job.approach() == Approach.DIRECT) {
      return null;
    }
    return job.isMix() ? offer(Mix.of(job)) : offer(job);
  }

  private @Nullable Candidate<A> offer(Job<A> job) {
    Geometry g = job.geometry();
    Blocks.Cost cost = cost();
    Blocks blocks =
        job.wants(Approach.FFT, Cost.SETUP.nanos() + cost.perElement() * g.outputs())
            ? Blocks.cheapest(g, cost)
            : null;
    // Beside the blocks there are the kernel's sums, and the check of the outputs at the edges.
    return blocks == null
        ? null
        : new Candidate<>(
            Approach.FFT,
            () -> "overlap-save, " + blocks,
            blocks.nanos() + 2 * Cost.SETUP.nanos(),
            () -> {
              FourierTile<A> tiles =
                  new FourierTile<>(type, blocks, List.of(List.of(job.kernel())));
              return Runner.delegating(
                  (signal, sink) -> call(tiles, blocks, List.of(signal), List.of(sink)));
            });
  }

  private @Nullable Candidate<A> offer(Mix<A> mix) {
    int outputs = mix.outputs() / mix.groups();
    Blocks blocks =
        mix.inputs() * outputs == 1
            ? null
            : Blocks.cheapest(mix.geometry().withoutChannels().squeezed(), cost());
    if (blocks == null
        || (double) blocks.size() * mix.inputs() * (mix.outputs() + 2)
            > Math.max(MOST_SPECTRA, 8 * Shapes.volume(mix.geometry().signal()))) {
      return null;
    }
    double interleaved =
        (mix.channels() > 1 ? Shapes.volume(mix.geometry().signal()) : 0)
            + (mix.planar() ? 0 : mix.geometry().outputs());
    double nanos =
        mix.groups()
                * (blocks.nanos()
                        * (FORWARD * mix.inputs() + (PRODUCT * mix.inputs() + INVERSE) * outputs)
                    + 3 * Cost.SETUP.nanos())
            + Cost.SCATTER.nanos() * interleaved;
    return new Candidate<>(
        Approach.FFT,
        () -> "overlap-save with shared spectra, " + blocks,
        nanos,
        () -> prepare(mix, blocks, outputs));
  }

  private Runner<A> prepare(Mix<A> mix, Blocks blocks, int outputs) {
    List<FourierTile<A>> groups =
        IntStream.range(0, mix.groups())
            .mapToObj(
                group ->
                    new FourierTile<>(
                        type,
                        blocks,
                        IntStream.range(group * outputs, (group + 1) * outputs)
                            .mapToObj(
                                output ->
                                    IntStream.range(0, mix.inputs())
                                        .mapToObj(input -> mix.kernelOf(input, output))
                                        .toList())
                            .toList()))
            .toList();
    return Runner.inTurn(
        (signal, sink) ->
            IntStream.range(0, groups.size())
                .mapToObj(
                    group ->
                        call(
                            groups.get(group),
                            blocks,
                            IntStream.range(group * mix.inputs(), (group + 1) * mix.inputs())
                                .mapToObj(input -> mix.planes(signal, input, 1))
                                .toList(),
                            IntStream.range(group * outputs, (group + 1) * outputs)
                                .mapToObj(output -> mix.plane(sink, output))
                                .toList()))
                .toList());
  }

  /**
   * The kernel stores its outputs by itself, so the tiling is given a plain sink, which it leaves
   * alone.
   */
  private Runner.Call<A> call(
      FourierTile<A> tiles, Blocks blocks, List<Signal<A>> inputs, List<Sink<A>> outputs) {
    return new Runner.Call<>(
        Runner.tiled(blocks.tiling(), tiles.kernel(inputs, outputs)),
        inputs.get(0),
        new Sink<>(type, outputs.get(0).data()).within(outputs.get(0).tolerance()));
  }
}
