package io.faltung.core.internal;

/**
 * How the elements of one type are held.
 *
 * @param <A> the array
 */
public interface Storage<A> extends Mover<A, A> {
  /** Returns a new array of this many elements. */
  A allocate(int count);

  /** Returns a new array of the same class as another. */
  default A allocateLike(A like, int count) {
    return allocate(count);
  }

  /**
   * Tells whether arrays hold primitive numbers, so that they can be kept between calls and shared
   * by threads.
   */
  default boolean isPrimitive() {
    return true;
  }

  /** Returns how many of an array's entries make one element: two for complex numbers. */
  default int parts() {
    return 1;
  }

  /** Returns the number of elements in an array. */
  int length(A array);

  /** Returns the first elements of an array in a new one. */
  default A copy(A array, int count) {
    A copy = allocateLike(array, count);
    move(array, 0, 1, copy, 0, count);
    return copy;
  }

  /** Returns the first elements backwards, which reverses every axis of a row-major box. */
  default A reversed(A array, int count) {
    A reversed = allocateLike(array, count);
    move(array, count - 1, -1, reversed, 0, count);
    return reversed;
  }

  /** Returns the elements at some indices, in a new array. */
  default A picked(A array, int[] indices) {
    A picked = allocateLike(array, indices.length);
    for (int i = 0; i < indices.length; i++) {
      move(array, indices[i], 0, picked, i, 1);
    }
    return picked;
  }
}
