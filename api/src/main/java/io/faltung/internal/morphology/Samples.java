package io.faltung.internal.morphology;

import io.faltung.core.Boundary;
import io.faltung.core.Mode;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Job;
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
  /** Returns how the samples are held. */
  Storage<A> storage();

  /** Puts the dilation or the erosion into another array of the picture's size. */
  void probe(A picture, Probe probe, boolean erode, A out);

  /** Returns the dilation or the erosion. */
  default A probe(A picture, Probe probe, boolean erode) {
    A out = storage().allocate(Shapes.size(probe.picture()));
    probe(picture, probe, erode, out);
    return out;
  }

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
    /** A picture of fewer samples is done before a second thread would have started. */
    static final int FEWEST_TO_SHARE = 1 << 17;

    /** Erosion convolves with the reflected element, so its anchor is reflected too. */
    public int[] anchor(boolean erode) {
      return Arrays.stream(shape).map(m -> erode ? m - 1 - m / 2 : m / 2).toArray();
    }

    Geometry geometry(boolean erode) {
      return Geometry.of(picture, shape, Mode.SAME, anchor(erode), Boundary.ZERO).squeezed();
    }

    /**
     * Returns the kernel of the min-plus convolution that erodes, or the max-plus one that dilates.
     */
    public double[] kernel(boolean erode) {
      double[] kernel = new double[Shapes.size(shape)];
      Arrays.fill(kernel, erode ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
      members.stream()
          .forEach(
              member ->
                  kernel[place(member, erode)] =
                      heights == null ? 0 : erode ? -heights[member] : heights[member]);
      return kernel;
    }

    /** Returns where the members lie in the flipped kernel, in order. */
    int[] flippedMembers(boolean erode) {
      int[] taps = new int[members.cardinality()];
      for (int i = 0, member = members.nextSetBit(0);
          member >= 0;
          i++, member = members.nextSetBit(member + 1)) {
        taps[erode ? i : taps.length - 1 - i] = place(member, !erode);
      }
      return taps;
    }

    /** Returns where a member lies in the kernel. */
    int place(int member, boolean erode) {
      return erode ? Shapes.size(shape) - 1 - member : member;
    }

    <A> void convolve(Domain<A> domain, A samples, A kernel, boolean erode, A out) {
      domain.requireShape("picture", samples, picture);

      PreparedJob.of(Job.of(domain, geometry(erode), kernel, Approach.AUTO), threads)
          .convolve(samples, out);
    }
  }
}
