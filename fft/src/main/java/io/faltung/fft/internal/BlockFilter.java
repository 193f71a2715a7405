package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Layout;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Sink;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Tile;
import io.faltung.fft.internal.transform.KernelSpectrum;
import io.faltung.fft.internal.transform.SharedSpectra;
import io.faltung.fft.internal.transform.Transform;
import io.faltung.simd.internal.Alignment;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.ScanLeaves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The work of a {@link FourierTile} in one precision.
 *
 * @param <A> the array of the signal and the result
 * @param <W> the array that is transformed
 */
final class BlockFilter<A, W> {
  /** Samples within this factor of a block's peak are taken out together, if they are few. */
  private static final double OUTLIER_RANGE = 0x1p8;

  /** A fall of the peak by this factor shows outliers, and not merely the top of a slope. */
  private static final double OUTLIER_GAP = 0x1p10;

  private static final int OUTLIER_ROUNDS = 3;

  private final RealStorage<A> signalType;
  private final RealStorage<W> type;
  private final Mover<A, W> reader;
  private final Mover<W, A> writer;
  private final Mover<A, double[]> widen;
  private final Blocks blocks;
  private final Transform<W> transform;
  private final ScanLeaves<W> scan;
  private final List<List<RealKernel<W>>> kernels;
  private final List<List<KernelSpectrum<W>>> spectra = new ArrayList<>();
  private final int inputs;

  /** Whether there is one input and one output, so that a block goes there and back in one walk. */
  private final boolean fused;

  /** Whether every kernel is far enough from overflow and underflow to be transformed. */
  private final boolean moderate;

  /** How many times an output's own terms the block's scale may be. */
  private final double slack;

  BlockFilter(
      RealStorage<A> signalType,
      RealStorage<W> type,
      Mover<A, W> reader,
      Mover<W, A> writer,
      Blocks blocks,
      List<List<W>> taps) {
    this.signalType = signalType;
    this.type = type;
    this.reader = reader;
    this.writer = writer;
    this.blocks = blocks;
    widen = signalType::widen;
    transform = Transform.real(type, blocks.size);
    scan = Providers.besideTransforms().scan(type);
    slack = slack(signalType, type);
    inputs = taps.get(0).size();
    fused = inputs == 1 && taps.size() == 1;
    kernels = new ArrayList<>();
    boolean all = true;
    for (List<W> each : taps) {
      kernels.add(new ArrayList<>());
      spectra.add(new ArrayList<>());
      for (W values : each) {
        RealKernel<W> kernel = new RealKernel<>(type, values, blocks.kernelShape());
        all &= RealKernel.isModerate(type, kernel.peak);
        kernels.get(kernels.size() - 1).add(kernel);
        if (all) {
          spectra
              .get(spectra.size() - 1)
              .add(blocks.spectrum(transform, kernel.finite, fused && blocks.tiling().count() > 1));
        }
      }
    }
    moderate = all;
  }

  /**
   * The promised error, 10⁻⁹ of an output's terms in doubles and 10⁻³ in floats, over a transform's
   * 8ε.
   */
  static double slack(RealStorage<?> result, RealStorage<?> transformed) {
    return result.bytes() == Double.BYTES
        ? 0x1p19
        : transformed.bytes() == Double.BYTES ? 0x1p38 : 0x1p10;
  }

  /** One worker's arrays, for one call. */
  final class Work {
    private final Tile<A> tile;
    private final List<Signal<A>> signals;
    private final List<Sink<A>> sinks;
    private final List<Mover<W, A>> writers = new ArrayList<>();
    private final List<Layout> layouts = new ArrayList<>();
    private final W zero = type.allocate(1);
    private final W block;
    private final int base;
    private final List<BlockLevel<W>> levels = new ArrayList<>();
    private final List<Outliers<W>> outliers = new ArrayList<>();

    /** For each output and input, the weight of taps that must lie on the signal. */
    private final double[][] needed;

    /** The distance in the block between neighbouring outputs on each axis. */
    private final int[] apart;

    private final UncertainOutputs<W> uncertain;
    private final @Nullable SharedSpectra<W> shared;
    private @Nullable BlockRepair<A, W> repair;

    Work(Tile<A> tile, List<Signal<A>> signals, List<Sink<A>> sinks) {
      this.tile = tile;
      this.signals = signals;
      this.sinks = sinks;
      block = tile.scratch.get(Slot.PATCH, type, blocks.size + transform.lanes());
      base = Alignment.of(Providers.chosen().scan(type), block, blocks.size, blocks.nanos());
      for (Sink<A> sink : sinks) {
        Layout direct = sink.inPlace(blocks.geometry());
        writers.add(
            direct != null
                ? writer
                : writer instanceof Storage ? writerOf(sink) : sink.from(writer));
        layouts.add(direct != null ? direct : Layout.of(blocks.geometry().output()));
      }
      for (int input = 0; input < inputs; input++) {
        levels.add(new BlockLevel<>(type, blocks, slack));
        outliers.add(new Outliers<>(type, blocks));
      }
      needed = new double[kernels.size()][inputs];
      apart = Shapes.times(blocks.strides(), blocks.geometry().stride());
      uncertain = new UncertainOutputs<>(blocks, tile, scan, block);
      shared = fused ? null : new SharedSpectra<>(transform, inputs, tile.scratch);
    }

    @SuppressWarnings("unchecked") // A storage moves between arrays of its own type.
    private Mover<W, A> writerOf(Sink<A> sink) {
      return (Mover<W, A>) sink.writer();
    }

    /**
     * Writes every output of the tile; or none, and returns false, if it should be done in doubles.
     */
    boolean compute() {
      Blocks.Held held = blocks.held(tile);
      boolean transforms = moderate;
      for (int input = 0; input < inputs; input++) {
        BlockLevel<W> level = levels.get(input);
        blocks.read(tile, signals.get(input), reader, block, base);
        type.move(zero, 0, 0, block, base + blocks.used, blocks.size - blocks.used);
        level.measure(block, base, held);
        transforms &= RealKernel.isModerate(type, level.peak);
        boolean even = transforms && weigh(input, held);
        if (!even && type.bytes() == Float.BYTES) {
          return false;
        }
        outliers.get(input).count = 0;
        if (!even && transforms) {
          even = takeOutliers(input, held);
          transforms = RealKernel.isModerate(type, level.peak);
        }
        if (!even && transforms) {
          transforms = !(fused && level.isMostlyQuiet(kernels.get(0).get(0), block, base));
        }
        if (!even && transforms) {
          measureCells(input);
        }
        if (shared != null && transforms) {
          shared.store(input, block, base, level.peak == 0, tile.threads);
        }
      }
      for (int output = 0; output < kernels.size(); output++) {
        computeOutput(output, transforms, held);
        overlayNonFinite(output);
        Layout layout = layouts.get(output);
        int at = layout.offset();
        for (int axis = 0; axis < apart.length; axis++) {
          at += tile.origin[axis] * layout.strides()[axis];
        }
        writers
            .get(output)
            .moveBox(
                tile.shape,
                block,
                base + blocks.firstOutput(),
                apart,
                sinks.get(output).data(),
                at,
                layout.strides());
      }
      return true;
    }

    /**
     * Finds how much weight each kernel of an input needs, and tells whether all have that much.
     */
    private boolean weigh(int input, Blocks.Held held) {
      BlockLevel<W> level = levels.get(input);
      boolean even = true;
      for (int output = 0; output < kernels.size(); output++) {
        RealKernel<W> kernel = kernels.get(output).get(input);
        boolean tolerated =
            8 * type.epsilon() * level.peak * kernel.mass <= tile.tolerance / inputs;
        needed[output][input] = tolerated ? 0 : level.weightNeeded(kernel, block, base, held);
        even &= needed[output][input] <= kernel.mass;
      }
      return even;
    }

    /**
     * Takes an uneven block's loudest samples out, as far as that helps, and tells whether the rest
     * is even.
     */
    private boolean takeOutliers(int input, Blocks.Held held) {
      BlockLevel<W> level = levels.get(input);
      Outliers<W> loud = outliers.get(input);
      int helpful = 0;
      boolean even = false;
      for (int round = 0; round < OUTLIER_ROUNDS && !even; round++) {
        double peak = level.peak;
        if (!RealKernel.isModerate(type, peak) || !loud.take(block, base, peak / OUTLIER_RANGE)) {
          break;
        }
        level.findPeak(block, base, held);
        even = weigh(input, held);
        helpful = even || level.peak < peak / OUTLIER_GAP ? loud.count : helpful;
      }
      if (helpful < loud.count) {
        loud.keepOnly(helpful, block, base);
        level.findPeak(block, base, held);
        weigh(input, held);
      }
      return even;
    }

    private void measureCells(int input) {
      for (int output = 0; output < kernels.size(); output++) {
        RealKernel<W> kernel = kernels.get(output).get(input);
        if (needed[output][input] > kernel.mass) {
          levels.get(input).measureCells(kernel, block, base);
        }
      }
    }

    /**
     * Leaves one output's values in the block: transformed, repaired where they are uncertain, and
     * with the outliers' terms added.
     *
     * @param transforms whether to transform at all; if not, every output is left to repair
     */
    private void computeOutput(int output, boolean transforms, Blocks.Held held) {
      List<RealKernel<W>> taps = kernels.get(output);
      double scale = 0;
      boolean silent = true;
      for (int input = 0; input < inputs; input++) {
        scale += levels.get(input).peak * taps.get(input).mass;
        silent &= levels.get(input).peak == 0 || taps.get(input).peak == 0;
      }
      double floor = transforms ? scale / slack : Double.POSITIVE_INFINITY;
      uncertain.start(base, floor);
      if (silent || !transforms) {
        type.move(zero, 0, 0, block, base, blocks.used);
      } else if (shared == null) {
        transform.run(block, base, spectra.get(0).get(0), tile.scratch, tile.threads);
      } else {
        shared.sum(spectra.get(output), block, base, tile.threads);
      }
      for (int input = 0; input < inputs && !silent; input++) {
        BlockLevel<W> level = levels.get(input);
        RealKernel<W> kernel = taps.get(input);
        double weight = transforms ? needed[output][input] : Double.NaN;
        if (!(weight == 0 || (weight <= kernel.mass && held.samples() == blocks.used))) {
          uncertain.mark(
              kernel,
              weight,
              transforms && level.hasCells ? level.cells : null,
              level.peak * kernel.mass / slack);
        }
      }
      if (uncertain.any()) {
        if (repair == null) {
          repair = new BlockRepair<>(signalType, type, blocks, tile, block, base);
        }
        repair.run(signals, outliers, taps, floor, uncertain.unmarked);
      }
      for (int input = 0; input < inputs; input++) {
        outliers.get(input).addTerms(taps.get(input), block, base);
      }
    }

    /**
     * Puts NaN or an infinity on each output that has such a term; the transform took it for zero.
     */
    private void overlayNonFinite(int output) {
      double[] nonFinite = null;
      for (int input = 0; input < inputs; input++) {
        RealKernel<W> kernel = kernels.get(output).get(input);
        if (levels.get(input).hasNonFinite || kernel.nonFinite.length > 0) {
          if (nonFinite == null) {
            nonFinite = tile.scratch.get(Slot.NON_FINITE, DoubleStorage.INSTANCE, blocks.used);
            Arrays.fill(nonFinite, 0, blocks.used, 0);
          }
          new NonFinite<>(blocks, kernel).addOutputs(tile, signals.get(input), widen, nonFinite);
        }
      }
      for (int p = 0; nonFinite != null && p < blocks.used; p++) {
        if (nonFinite[p] != 0) {
          type.set(block, base + p, nonFinite[p]);
        }
      }
    }
  }
}
