package io.faltung.core.internal;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;

/**
 * Arrays of one length that a view takes for one long array.
 *
 * @param arrays each holds one plane
 * @param length the numbers in each
 * @param component the type of those numbers
 */
public record Planes(Object[] arrays, int length, Class<?> component) {
  /** Checks a caller's arrays, each of which must hold one plane of a shape. */
  public static Planes of(Object[] given, int[] planeShape) {
    int size = Shapes.size(planeShape);
    if ((long) size * given.length > Shapes.MAX_SIZE) {
      throw new IllegalArgumentException(
          given.length
              + " planes of shape "
              + Arrays.toString(planeShape)
              + " are more than the "
              + Shapes.MAX_SIZE
              + " elements that a view holds; a pipeline takes them through a BlockReader");
    }
    Object[] arrays = given.clone();
    Class<?> type =
        arrays.length == 0 || arrays[0] == null
            ? arrays.getClass().getComponentType()
            : arrays[0].getClass();
    for (int i = 0; i < arrays.length; i++) {
      if (arrays[i] == null || !type.isArray() || arrays[i].getClass() != type) {
        throw new IllegalArgumentException(
            "the planes must be arrays of one type, but plane "
                + i
                + " is "
                + (arrays[i] == null ? "null" : "a " + arrays[i].getClass().getSimpleName()));
      }
      if (Array.getLength(arrays[i]) != size) {
        throw new IllegalArgumentException(
            "plane "
                + i
                + " has "
                + Array.getLength(arrays[i])
                + " elements, but shape "
                + Arrays.toString(planeShape)
                + " has "
                + size);
      }
    }
    return new Planes(arrays, size, type.isArray() ? type.getComponentType() : Object.class);
  }

  /** Returns a mover out of the planes, which takes no notice of its own source. */
  @SuppressWarnings("unchecked") // A view's storage holds elements of its type.
  <A> Mover<A, A> reader(Mover<A, A> mover) {
    return (unused, from, step, target, to, count) -> {
      for (int done = 0, run; done < count; done += run) {
        int element = from + done * step;
        int index = element % length;
        run = Shapes.runWithin(index, step, count - done, length);
        mover.move((A) arrays[element / length], index, step, target, to + done, run);
      }
    };
  }

  /** Returns a mover into the planes, which takes no notice of its own target. */
  @SuppressWarnings("unchecked") // A view's storage holds elements of its type.
  <A> Mover<A, A> writer(Mover<A, A> mover) {
    return (source, from, step, unused, to, count) -> {
      for (int done = 0, run; done < count; done += run) {
        int index = (to + done) % length;
        run = Math.min(count - done, length - index);
        mover.move(source, from + done * step, step, (A) arrays[(to + done) / length], index, run);
      }
    };
  }

  /** Returns the arrays from the first to the last that a box reaches. */
  List<Object> reachedBy(Layout box) {
    int least = box.offset();
    int greatest = least;
    for (int axis = 0; axis < box.shape().length; axis++) {
      int span = (box.shape()[axis] - 1) * box.strides()[axis];
      least += Math.min(0, span);
      greatest += Math.max(0, span);
    }
    return Arrays.asList(arrays).subList(least / length, greatest / length + 1);
  }
}
