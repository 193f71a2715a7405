package io.faltung.image;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.internal.BoundaryRuns;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Workers;
import io.faltung.fft.Fft;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/**
 * A blur by one transform of a periodic canvas, for a PSF that is about as large as the picture.
 *
 * <p>The canvas is never held. An axis is extended only when its turn comes to be transformed, and
 * cut back right after its inverse, so no line of padding is transformed on an earlier axis. After
 * the rows, a few frequencies at a time go through all the other axes and back.
 *
 * @param <A> the array
 */
final class SpectralBlur<A> implements Blur<A> {
  /** The rows that are transformed together, and the frequencies that then are. */
  private static final int BAND = 32;

  private static final int FREQUENCIES = 16;

  /** With fewer taps than this, a plan does not need a transform. */
  private static final int FEWEST_TAPS = 1024;

  private final Pixels<A> type;
  private final int[] canvas;
  private final int last;
  private final int threads;

  /** The numbers in a row's spectrum, and in a row of a slab of frequencies. */
  private final int pitch;

  private final int slabWidth;

  /** For each axis and each index on the canvas, the sample that stands there, or −1. */
  private final int[][] extended;

  private final int[][] padded;
  private final List<A> transfer = new ArrayList<>();
  private final Passes passes;

  /** Tells whether the margins would add at least as much again to the picture. */
  static boolean suits(int[] shape, int[] taps, Boundary boundary) {
    double growth =
        IntStream.range(0, shape.length)
            .mapToDouble(axis -> 1 + (taps[axis] - 1.0) / shape[axis])
            .reduce(1, (a, b) -> a * b);
    boolean overlaps =
        boundary.equals(Boundary.WRAP)
            && IntStream.range(0, shape.length).anyMatch(axis -> taps[axis] > shape[axis]);
    return shape.length > 1
        && growth >= 2
        && Shapes.size(taps) >= FEWEST_TAPS
        && !overlaps
        && (boundary.value() == null || boundary.equals(Boundary.ZERO));
  }

  SpectralBlur(Pixels<A> type, int[] shape, Psf<A> psf, Boundary boundary, int threads) {
    this.type = type;
    this.threads = threads;
    last = shape.length - 1;
    int[] taps = psf.taps().shape();
    int[] centre = psf.centre();
    canvas =
        Boxes.each(
            shape.length,
            axis ->
                boundary.equals(Boundary.WRAP) || taps[axis] == 1
                    ? shape[axis]
                    : Fft.fastLength(Math.addExact(shape[axis], taps[axis] - 1)));
    pitch = 2 * (canvas[last] / 2 + 1);
    slabWidth = Math.min(pitch, 2 * FREQUENCIES);
    padded = places((axis, index) -> index < shape[axis] ? index : -1);
    extended =
        places(
            (axis, index) ->
                index < shape[axis] + centre[axis]
                    ? BoundaryRuns.index(boundary, index, shape[axis])
                    : index - canvas[axis] > centre[axis] - taps[axis]
                        ? BoundaryRuns.index(boundary, (long) index - canvas[axis], shape[axis])
                        : -1);
    int[][] wrapped =
        places(
            (axis, index) ->
                (index + centre[axis]) % canvas[axis] < taps[axis]
                    ? (index + centre[axis]) % canvas[axis]
                    : -1);
    transform(psf.taps(), wrapped);
    passes = new Passes(shape);
  }

  private int[][] places(IntBinaryOperator sample) {
    return IntStream.rangeClosed(0, last)
        .mapToObj(axis -> Boxes.each(canvas[axis], index -> sample.applyAsInt(axis, index)))
        .toArray(int[][]::new);
  }

  private void transform(Grid<A> taps, int[][] places) {
    Passes once = new Passes(taps.shape());
    once.transformRows(taps.data(), places[last]);
    for (A slab : once.slabs) {
      A spectrum = once.forward(slab, places);
      A kept = type.allocate(type.length(spectrum));
      System.arraycopy(spectrum, 0, kept, 0, type.length(kept));
      transfer.add(kept);
    }
  }

  @Override
  public void apply(A scene, A picture) {
    convolve(scene, extended, false, padded, picture);
  }

  @Override
  public void transpose(A picture, A scene) {
    convolve(picture, padded, true, extended, scene);
  }

  private void convolve(A source, int[][] from, boolean conjugate, int[][] to, A target) {
    passes.transformRows(source, from[last]);
    for (int i = 0; i < transfer.size(); i++) {
      Workers.checkInterrupt();
      type.multiplySpectra(passes.forward(passes.slabs.get(i), from), transfer.get(i), conjugate);
      passes.inverse(passes.slabs.get(i), to);
    }
    passes.restoreRows(to[last], target);
  }

  /** The arrays and transforms that take a grid of one shape onto the canvas and back. */
  private final class Passes {
    private final int[] shape;
    private final int rows;
    private final Fft<A> rowFft = type.fft(new int[] {BAND, canvas[last]}).axes(1).threads(1);
    private final A band = type.allocate(Math.multiplyExact(BAND, canvas[last]));
    private final A bandSpectra = type.allocate(BAND * pitch);

    /** The spectra of all rows, in slabs of a few frequencies. */
    final List<A> slabs = new ArrayList<>();

    /**
     * For each axis but the last, a slab that has the canvas's length on it and on those after it.
     */
    private final List<A> stages = new ArrayList<>();

    private final List<Fft<A>> ffts = new ArrayList<>();

    Passes(int[] shape) {
      this.shape = shape;
      rows = Shapes.size(shape) / shape[last];
      for (int first = 0; first < pitch; first += slabWidth) {
        slabs.add(type.allocate(Math.multiplyExact(rows, slabWidth)));
      }
      for (int axis = 0; axis < last; axis++) {
        int[] lengths = lengths(axis);
        stages.add(type.allocate(Math.multiplyExact(2, Shapes.size(lengths))));
        ffts.add(type.fft(lengths).axes(axis).threads(threads));
      }
    }

    private int[] lengths(int stage) {
      return Boxes.each(
          shape.length,
          axis -> axis == last ? slabWidth / 2 : axis < stage ? shape[axis] : canvas[axis]);
    }

    /** Returns how many of the first places hold the samples of their own index. */
    private int unmoved(int[] places) {
      return (int)
          IntStream.range(0, places.length).takeWhile(index -> places[index] == index).count();
    }

    void transformRows(A source, int[] places) {
      int unmoved = unmoved(places);
      boolean takesSamples =
          Arrays.stream(places, unmoved, places.length).anyMatch(place -> place >= 0);
      type.clear(band);
      for (int first = 0; first < rows; first += BAND) {
        int count = Math.min(BAND, rows - first);
        for (int row = 0; row < count; row++) {
          int from = (first + row) * shape[last];
          System.arraycopy(source, from, band, row * places.length, unmoved);
          if (takesSamples) {
            type.gather(source, from, places, unmoved, band, row * places.length);
          }
        }
        rowFft.forwardReal(band, bandSpectra);
        for (int slab = 0; slab < slabs.size(); slab++) {
          for (int row = 0, width = Math.min(slabWidth, pitch - slab * slabWidth);
              row < count;
              row++) {
            System.arraycopy(
                bandSpectra,
                row * pitch + slab * slabWidth,
                slabs.get(slab),
                (first + row) * slabWidth,
                width);
          }
        }
      }
    }

    void restoreRows(int[] places, A target) {
      int unmoved = unmoved(places);
      boolean folds = Arrays.stream(places, unmoved, places.length).anyMatch(place -> place >= 0);
      for (int first = 0; first < rows; first += BAND) {
        int count = Math.min(BAND, rows - first);
        for (int slab = 0; slab < slabs.size(); slab++) {
          for (int row = 0, width = Math.min(slabWidth, pitch - slab * slabWidth);
              row < count;
              row++) {
            System.arraycopy(
                slabs.get(slab),
                (first + row) * slabWidth,
                bandSpectra,
                row * pitch + slab * slabWidth,
                width);
          }
        }
        rowFft.inverseReal(bandSpectra, band);
        for (int row = 0; row < count; row++) {
          int to = (first + row) * shape[last];
          System.arraycopy(band, row * places.length, target, to, shape[last]);
          if (folds) {
            type.scatter(band, row * places.length, places, shape[last], target, to);
          }
        }
      }
    }

    /** Tells whether an axis is the canvas's own, so that nothing need be moved. */
    private boolean isPeriodic(int[] places, int axis) {
      return canvas[axis] == shape[axis] && unmoved(places) == places.length;
    }

    /** Returns a slab's spectrum on the canvas. */
    A forward(A slab, int[][] places) {
      A source = slab;
      for (int axis = last - 1; axis >= 0; axis--) {
        A stage = stages.get(axis);
        if (!isPeriodic(places[axis], axis)) {
          extend(source, axis, places[axis], stage);
          source = stage;
        }
        ffts.get(axis).forward(source, stage);
        source = stage;
      }
      return source;
    }

    private void extend(A source, int axis, int[] places, A stage) {
      int run = 2 * Boxes.stride(lengths(axis), axis);
      if (Arrays.stream(places).anyMatch(place -> place < 0)) {
        type.clear(stage);
      }
      for (int line = 0; line < type.length(stage) / run / places.length; line++) {
        for (int i = 0; i < places.length; i++) {
          if (places[i] >= 0) {
            System.arraycopy(
                source,
                (line * shape[axis] + places[i]) * run,
                stage,
                (line * places.length + i) * run,
                run);
          }
        }
      }
    }

    /** Takes the spectrum that {@link #forward} returned back into a slab. */
    void inverse(A slab, int[][] places) {
      for (int axis = 0; axis < last; axis++) {
        A stage = stages.get(axis);
        A target = axis + 1 < last ? stages.get(axis + 1) : slab;
        boolean periodic = isPeriodic(places[axis], axis);
        ffts.get(axis).inverse(stage, periodic ? target : stage);
        if (!periodic) {
          fold(stage, axis, places[axis], target);
        }
      }
    }

    private void fold(A stage, int axis, int[] places, A target) {
      int run = 2 * Boxes.stride(lengths(axis), axis);
      for (int line = 0; line < type.length(stage) / run / places.length; line++) {
        System.arraycopy(
            stage, line * places.length * run, target, line * shape[axis] * run, shape[axis] * run);
        for (int i = shape[axis]; i < places.length; i++) {
          if (places[i] >= 0) {
            type.add(
                stage,
                (line * places.length + i) * run,
                target,
                (line * shape[axis] + places[i]) * run,
                run);
          }
        }
      }
    }
  }
}
