package io.faltung.fft.internal;

import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.Scratch.Slot;
import io.faltung.core.internal.Tile;
import io.faltung.core.internal.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Settles many small outputs by further transforms, in doubles.
 *
 * <p>A transform of the sizes bounds each output's terms from above. An output whose terms are all
 * below some level has no term of a sample and a tap whose product is above it, so those can be
 * left out, and the next transform has a smaller scale. The rounds stop when the rest is as soon
 * done directly.
 */
final class Bands {
  /** A transform's error, over its scale. */
  private static final double ERROR = 8 * Math.ulp(1.0);

  /** About what one product of two bands takes for each element of a block. */
  private static final double ELEMENT_NANOS = 8;

  /** The level, over the greatest product, above which a round would leave out too little. */
  private static final int HIGHEST_LEVEL = -6;

  private final Blocks blocks;
  private final Taps<?> taps;

  /**
   * The transforms of the whole kernel and of its sizes, in units of its ceiling, once they are
   * needed.
   */
  private final Map<Boolean, Cyclic<double[]>> whole = new HashMap<>();

  /** Takes an output. */
  interface Result {
    void set(int place, double value);
  }

  /** The terms of a band of samples and a band of taps. */
  private record Product(Magnitudes.Band samples, Magnitudes.Band taps) {
    int ceiling() {
      return samples.ceiling() + taps.ceiling();
    }

    /** Returns a bound on every output, in units of the ceiling. */
    double scale() {
      return Math.min(taps.sum(1), Math.sqrt(samples.sum(2) * taps.sum(2)));
    }

    /** Adds to a list what is left without the pairs whose product is 2 to a power, or more. */
    void addBelow(int power, List<Product> rest) {
      int level = power + 2 * Magnitudes.BIAS;
      int gap = samples.high() + taps.high() - level;
      if (gap < 0) {
        rest.add(this);
        return;
      }
      // Where one side's sizes lie close together, cutting the other side alone leaves a single
      // product.
      int cut = samples.high() - gap / 2;
      if (4 * (taps.high() - taps.low()) <= 3 * gap) {
        cut = level - taps.low();
      } else if (4 * (samples.high() - samples.low()) <= 3 * gap) {
        cut = samples.low();
      }
      // The least exponent is that of the subnormals, which it does not bound from below.
      cut = Math.max(1, cut);
      add(samples.below(cut), taps, rest);
      add(samples.from(cut), taps.below(Math.max(1, level - cut)), rest);
    }

    static void add(
        Magnitudes.@Nullable Band samples, Magnitudes.@Nullable Band taps, List<Product> to) {
      if (samples != null && taps != null) {
        to.add(new Product(samples, taps));
      }
    }
  }

  Bands(Blocks blocks, Taps<?> taps) {
    this.blocks = blocks;
    this.taps = taps;
  }

  /** Returns about how long the shortest round takes. */
  double roundNanos() {
    return ELEMENT_NANOS * blocks.size;
  }

  /**
   * Settles some outputs, and returns those that are left to be done directly.
   *
   * @param direct gives the time that doing so would take
   */
  Places settle(
      Tile<?> tile,
      double[] samples,
      Places doubted,
      ToDoubleFunction<Places> direct,
      Result result) {
    List<Product> products = new ArrayList<>();
    Product.add(new Magnitudes(samples, blocks.used).all(), taps.magnitudes().all(), products);
    Places left = new Places();
    Places open = doubted;
    for (double spent = 0;
        !products.isEmpty()
            && direct.applyAsDouble(open) > Math.max(spent, products.size() * roundNanos()); ) {
      spent += products.size() * roundNanos();
      Round round = new Round(tile, products, open);
      int level = round.level(direct);
      open = round.part(level, result, left);
      List<Product> rest = new ArrayList<>();
      for (Product product : products) {
        product.addBelow(round.unit + level, rest);
      }
      products = rest;
    }
    for (int i = 0; i < open.count; i++) {
      if (products.isEmpty()) {
        result.set(open.at[i], 0);
      } else {
        left.add(open.at[i]);
      }
    }
    Arrays.sort(left.at, 0, left.count);
    return left;
  }

  /** Some outputs and the sums of their terms' sizes, in units of a power of two. */
  private final class Round {
    final int unit;
    private final Places places;
    private final double[] values;
    private final double[] sizes;
    private final double error;
    private final double accurate;

    Round(Tile<?> tile, List<Product> products, Places places) {
      this.places = places;
      unit = products.stream().mapToInt(Product::ceiling).max().orElseThrow();
      values = new double[places.count];
      Product any = products.get(0);
      boolean mixed = any.samples.of().mixed || any.taps.of().mixed;
      sizes = mixed ? new double[places.count] : values;
      double scale = 0;
      for (Product product : products) {
        scale += Math.scalb(product.scale(), product.ceiling() - unit);
        add(tile, product, false, values);
        if (mixed) {
          add(tile, product, true, sizes);
        }
      }
      error = ERROR * scale;
      // Floats are held to their own precision, which leaves them the digits that doubles have
      // more.
      accurate = scale / (taps.type.bytes() == Double.BYTES ? Doubts.slack(taps.type) : 0x1p30);
    }

    private void add(Tile<?> tile, Product product, boolean ofSizes, double[] sums) {
      Workers.checkInterrupt();
      double[] block = tile.scratch.get(Slot.SECOND, DoubleStorage.INSTANCE, blocks.size);
      product.samples.lay(ofSizes, block);
      Arrays.fill(block, blocks.used, blocks.size, 0);
      transformed(product.taps, ofSizes && product.taps.of().mixed)
          .convolve(block, 0, tile.scratch, tile.threads);
      double factor = Math.scalb(1.0, product.ceiling() - unit);
      for (int i = 0; i < sums.length; i++) {
        sums[i] += factor * block[places.at[i]];
      }
    }

    /** Returns the power of two that the next round's outputs stay below. */
    int level(ToDoubleFunction<Places> direct) {
      int noise = Math.getExponent(error) + 3;
      double lost = Math.scalb(1.0, noise) - error;
      Places above = new Places();
      double greatest = 0;
      for (int i = 0; i < places.count; i++) {
        double size = Math.abs(sizes[i]);
        if (size >= lost && size < accurate) {
          above.add(places.at[i]);
          greatest = Math.max(greatest, size);
        }
      }
      return direct.applyAsDouble(above) <= roundNanos()
          ? noise
          : Math.min(HIGHEST_LEVEL, Math.getExponent(greatest + error) + 1);
    }

    /**
     * Gives out the accurate outputs, adds those at a level or above it to a list, and returns the
     * rest.
     */
    Places part(int level, Result result, Places above) {
      double limit = Math.scalb(1.0, level) - error;
      Places below = new Places();
      for (int i = 0; i < places.count; i++) {
        double size = Math.abs(sizes[i]);
        if (size >= accurate) {
          result.set(places.at[i], Math.scalb(values[i], unit));
        } else {
          (size < limit ? below : above).add(places.at[i]);
        }
      }
      return below;
    }
  }

  private Cyclic<double[]> transformed(Magnitudes.Band band, boolean ofSizes) {
    if (!band.equals(band.of().all())) {
      return transform(band, ofSizes);
    }
    synchronized (whole) {
      return whole.computeIfAbsent(ofSizes, key -> transform(band, key));
    }
  }

  private Cyclic<double[]> transform(Magnitudes.Band band, boolean ofSizes) {
    double[] kernel = new double[band.of().count];
    band.lay(ofSizes, kernel);
    return blocks.transformed(DoubleStorage.INSTANCE, kernel);
  }
}
