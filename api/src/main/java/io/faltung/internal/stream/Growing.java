package io.faltung.internal.stream;

import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;

/** An array that grows as needed, and is kept from push to push. */
final class Growing<A> {
  private final Storage<A> storage;
  private A array;
  private int capacity;

  Growing(StreamFilter<A> filter) {
    storage = filter.domain().storage();
    array = storage.allocateLike(filter.kernel(), 0);
  }

  /** Returns an array of at least this many elements, with any contents. */
  A atLeast(long count) {
    if (count > capacity) {
      capacity = Shapes.length(count);
      array = storage.allocateLike(array, capacity);
    }
    return array;
  }
}
