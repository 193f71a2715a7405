package io.faltung.core.internal;

import java.nio.Buffer;

/**
 * What the library knows of a caller's view. The public view extends this, so that what holds its
 * elements is no part of the API.
 *
 * @param <A> the array type of the elements, whatever holds them
 */
public abstract class StridedBox<A> {
  private final Object storage;
  private final int parts;

  /**
   * Keeps an array, a bitset, a buffer or {@link Planes}.
   *
   * @param parts the numbers in an element; 0 where the plan decides
   */
  protected StridedBox(Object storage, int parts) {
    this.storage = storage;
    this.parts = parts;
  }

  /** Shares another box's storage. */
  protected StridedBox(StridedBox<A> other) {
    this(other.storage, other.parts);
  }

  /** Returns where the first element lies. */
  public abstract long offset();

  /** Returns the length of each axis. */
  public abstract int[] shape();

  /** Returns the distance between neighbours on each axis. */
  public abstract long[] strides();

  /** A buffer is sliced, so that no reader moves another's position. */
  final Object storage() {
    return storage instanceof Buffer buffer ? buffer.slice() : storage;
  }

  final int numbersPerElement() {
    return parts;
  }
}
