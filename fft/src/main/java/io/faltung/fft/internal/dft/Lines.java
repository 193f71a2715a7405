package io.faltung.fft.internal.dft;

/**
 * Where some lines of complex numbers lie in an array. A worker moves one instance from batch to
 * batch.
 *
 * @param <A> doubles or floats
 */
final class Lines<A> {
  final A data;

  /** Where each line's first real part lies. */
  final int[] starts;

  /** The distance from one element to the next. */
  final int step;

  /** The distance from a real part to its imaginary part. */
  final int imaginary;

  /** How many of the starts are in use. */
  int count;

  Lines(A data, int most, int step, int imaginary) {
    this.data = data;
    this.starts = new int[most];
    this.step = step;
    this.imaginary = imaginary;
  }

  /** Takes lines that start evenly apart. */
  void moveTo(int first, int apart, int lines) {
    count = lines;
    for (int line = 0; line < lines; line++) {
      starts[line] = first + line * apart;
    }
  }

  /** Returns at most so many of these lines, from one on. */
  Lines<A> part(int first, int most) {
    Lines<A> part = new Lines<>(data, most, step, imaginary);
    part.count = Math.min(most, count - first);
    System.arraycopy(starts, first, part.starts, 0, part.count);
    return part;
  }

  /** Tells whether each line is one run of the array. */
  boolean areRuns() {
    return step == 2 && imaginary == 1;
  }

  /** Returns how many lines, from this one on, each lie just after the one before. */
  int neighbours(int first) {
    int line = first + 1;
    while (imaginary == 1 && line < count && starts[line] == starts[line - 1] + 2) {
      line++;
    }
    return line - first;
  }

  /** Tells whether there are as many lines as can be, and each lies just after the one before. */
  boolean areSideBySide() {
    return neighbours(0) == starts.length;
  }
}
