package io.faltung.internal.morphology;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.PreparedJob;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What morphology needs to know of one type of sample.
 *
 * @param <A> the array
 */
public interface Samples<A> {
  /** Returns the dilation or the erosion. */
  A probe(A picture, Probe probe, boolean erode);

  /** Returns a − b, or zero where the type has no negative values. */
  A minus(A a, A b);

  /** Returns the words of a bitset of the samples that are not zero. */
  long[] foreground(A picture, int size);

  /**
   * Samples that are whole numbers from zero up.
   *
   * @param <A> the array
   */
  interface Unsigned<A> extends Samples<A> {
    /** Returns the same values as floats. */
    float[] toFloats(A picture);

    /** Returns the nearest values in range. */
    A round(float[] picture);
  }

  /**
   * A structuring element, on a picture of a known shape.
   *
   * @param picture the picture's shape
   * @param shape the element's shape
   * @param members the positions that take part
   * @param heights their heights, or null if the element is flat
   * @param threads the most threads to use
   */
  record Probe(
      int[] picture, int[] shape, BitSet members, double @Nullable [] heights, int threads) {
    /** Erosion convolves with the reflected element, so its anchor is reflected too. */
    Geometry geometry(boolean erode) {
      int[] anchor = Arrays.stream(shape).map(m -> erode ? m - 1 - m / 2 : m / 2).toArray();
      return Geometry.of(picture, shape, Mode.SAME, anchor, Boundary.ZERO).squeezed();
    }

    /** Returns where a member lies in the kernel. */
    int place(int member, boolean erode) {
      return erode ? Shapes.size(shape) - 1 - member : member;
    }

    <A> A convolve(Domain<A> domain, A samples, A kernel, boolean erode) {
      domain.requireShape("picture", samples, picture);
      A out = domain.storage().allocate(Shapes.size(picture));
      PreparedJob.of(domain, geometry(erode), kernel, Approach.AUTO, threads)
          .convolve(samples, out);
      return out;
    }
  }
}
