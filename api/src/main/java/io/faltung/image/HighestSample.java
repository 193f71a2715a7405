package io.faltung.image;

import io.faltung.core.internal.Shapes;
import io.faltung.fft.Fft;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds the sample of greatest magnitude in a real grid, given half of each row's spectrum.
 *
 * <p>By Parseval's theorem, a row's spectrum bounds its samples. A clear peak exceeds the bounds of
 * nearly all other rows, which are then never transformed.
 *
 * @param <A> the array
 */
final class HighestSample<A> {
  /** The rows that are transformed together. */
  private static final int BAND = 16;

  /** Covers the rounding of a bound and of a transform. */
  private static final double SLACK = 1.01;

  private final Pixels<A> type;
  private final int rows;
  private final int width;
  private final int band;
  private final Fft<A> fft;
  private final A spectra;
  private final A samples;

  /** The numbers in a row's spectrum. */
  private final int pitch;

  private int best;
  private double toBeat;

  HighestSample(Pixels<A> type, int[] shape, int threads) {
    this.type = type;
    width = Shapes.width(shape);
    rows = Shapes.size(shape) / width;
    band = Math.min(BAND, rows);
    fft = type.fft(new int[] {band, width}).axes(1).threads(threads);
    pitch = 2 * fft.realSpectrumShape()[1];
    spectra = type.allocate(band * pitch);
    samples = type.allocate(band * width);
  }

  /** Returns the sample's row-major number. Of those that differ only by rounding, the first. */
  int of(A rowSpectra) {
    double[] bounds = new double[(rows - 1) / band + 1];
    for (int row = 0; row < rows; row++) {
      // The half that is left out has no more energy than this one.
      double energy = 2 * type.sumOfSquares(rowSpectra, row * pitch, (row + 1) * pitch) / width;
      bounds[row / band] = Math.max(bounds[row / band], SLACK * Math.sqrt(energy));
    }
    double highest = Arrays.stream(bounds).max().orElseThrow();
    toBeat = 0;
    best = 0;
    search(
        rowSpectra,
        IntStream.range(0, bounds.length).filter(i -> bounds[i] == highest).findFirst().orElse(0));
    // That gave a height to reach. The search in order finds it again, or an earlier or higher one.
    toBeat /= SLACK;
    for (int index = 0; index < bounds.length; index++) {
      if (bounds[index] > toBeat) {
        search(rowSpectra, index);
      }
    }
    return best;
  }

  /** Searches a band. The last overlaps the one before it. */
  private void search(A rowSpectra, int index) {
    int first = Math.min(index * band, rows - band);
    System.arraycopy(rowSpectra, first * pitch, spectra, 0, band * pitch);
    fft.inverseReal(spectra, samples);
    Pixels.Range range = type.range(samples);
    double peak = Math.max(-range.least(), range.most());
    for (int i = 0; peak > toBeat && i < type.length(samples); i++) {
      if (Math.abs(type.get(samples, i)) > toBeat) {
        toBeat = Math.abs(type.get(samples, i)) * (1 + 1e-6);
        best = first * width + i;
      }
    }
  }
}
