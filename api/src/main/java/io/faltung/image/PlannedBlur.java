package io.faltung.image;

import io.faltung.Convolution;
import io.faltung.Plan;
import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.core.internal.BoundaryRuns;
import io.faltung.core.internal.Shapes;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A blur by the library's plans, which cut a picture into tiles that suit the PSF.
 *
 * @param <A> the array
 */
final class PlannedBlur<A> implements Blur<A> {
  private final Pixels<A> type;
  private final Boundary boundary;
  private final int[] shape;

  /** How far the full correlation reaches before the scene. */
  private final int[] margins;

  private final Plan<A> blur;
  private final Plan<A> correlation;

  /** The full correlation; none if the boundary takes no samples. */
  private final @Nullable A full;

  /** For each of its rows, the row of the scene that it is added to, or −1. */
  private final int[] homeRows;

  PlannedBlur(
      Pixels<A> type, int[] shape, Psf<A> psf, Boundary boundary, Convolution<A> convolution) {
    this.type = type;
    this.shape = shape;
    this.boundary = boundary;
    int[] taps = psf.taps().shape();
    margins = Boxes.each(shape.length, axis -> taps[axis] - 1 - psf.centre()[axis]);
    blur = convolution.window(psf.centre(), shape).boundary(boundary).plan(psf.taps(), shape);
    boolean folds = !boundary.equals(Boundary.ZERO) && boundary.value() == null;
    correlation =
        (folds
                ? convolution.correlate().mode(Mode.FULL)
                : convolution.correlate().window(margins, shape))
            .plan(psf.taps(), shape);
    full = folds ? type.allocate(Shapes.size(correlation.outputShape())) : null;
    homeRows = folds ? Boxes.rowStarts(correlation.outputShape(), shape, this::home) : new int[0];
  }

  @Override
  public void apply(A scene, A picture) {
    blur.apply(scene, picture);
  }

  @Override
  public void transpose(A picture, A scene) {
    correlation.apply(picture, full == null ? scene : full);
    if (full == null) {
      return;
    }
    type.clear(scene);
    int last = shape.length - 1;
    int width = Shapes.width(correlation.outputShape());
    int[] edges =
        IntStream.range(0, width)
            .filter(x -> x < margins[last] || x >= margins[last] + shape[last])
            .toArray();
    int[] homes = Arrays.stream(edges).map(x -> home(last, x)).toArray();
    for (int row = 0; row < homeRows.length; row++) {
      type.add(full, row * width + margins[last], scene, homeRows[row], shape[last]);
      for (int i = 0; i < edges.length; i++) {
        int to = homeRows[row] + homes[i];
        type.set(scene, to, type.get(scene, to) + type.get(full, row * width + edges[i]));
      }
    }
  }

  /** Returns the sample that stands at an index of the extended scene. */
  private int home(int axis, int index) {
    return BoundaryRuns.index(boundary, (long) index - margins[axis], shape[axis]);
  }
}
