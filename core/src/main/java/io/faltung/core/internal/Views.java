package io.faltung.core.internal;

import java.lang.reflect.Array;
import java.nio.Buffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;

/** Checks a caller's views, and turns them into signals and sinks. */
public final class Views {
  private Views() {}

  /** Returns a view's figures, for a message. */
  public static String describe(long offset, int[] shape, long[] strides) {
    return "a view of shape "
        + Arrays.toString(shape)
        + " at offset "
        + offset
        + " with strides "
        + Arrays.toString(strides);
  }

  /**
   * Throws unless every element, of this many numbers, lies within an array, a bitset or a buffer.
   */
  public static void requireWithin(
      Object storage, long offset, int[] shape, long[] strides, int parts) {
    int length =
        storage instanceof BitSet
            ? Shapes.MAX_SIZE
            : storage instanceof Planes planes
                ? planes.arrays().length * planes.length()
                : (storage instanceof Buffer buffer ? buffer.remaining() : Array.getLength(storage))
                    / parts;
    // In doubles, so that no stride can wrap round into range.
    double least = (double) offset;
    double greatest = least;
    for (int axis = 0; axis < shape.length; axis++) {
      double span = (shape[axis] - 1.0) * (double) strides[axis];
      least += Math.min(0, span);
      greatest += Math.max(0, span);
    }
    if (Shapes.size(shape) > 0 && (least < 0 || greatest >= length)) {
      throw new IllegalArgumentException(
          describe(offset, shape, strides)
              + " reaches from element "
              + (long) least
              + " to "
              + (long) greatest
              + ", but its storage has "
              + length
              + (parts == 2 ? " complex elements, of two numbers each" : ""));
    }
  }

  /** Throws unless a view has this shape, and holds elements of this storage. */
  public static <A> void require(String what, StridedBox<A> view, int[] shape, Storage<A> storage) {
    if (!Arrays.equals(Objects.requireNonNull(view, what).shape(), shape)) {
      throw new IllegalArgumentException(
          "the "
              + what
              + " has shape "
              + Arrays.toString(view.shape())
              + ", but the plan needs "
              + Arrays.toString(shape));
    }
    if (view.numbersPerElement() != 0 && view.numbersPerElement() != storage.parts()) {
      throw new IllegalArgumentException(
          "the "
              + what
              + " is a grid with "
              + view.numbersPerElement()
              + " numbers an element, but the plan's elements have "
              + storage.parts());
    }
    requireWithin(view.storage(), view.offset(), shape, view.strides(), storage.parts());
  }

  /** Throws unless every element of an output can be written without changing another. */
  public static void requireWritable(StridedBox<?> out) {
    if (out.storage() instanceof Buffer buffer && buffer.isReadOnly()) {
      throw new IllegalArgumentException("the output, " + out + ", is read-only");
    }
    if (Shapes.size(out.shape()) > 0
        && (Overlap.ofItself(layout(out))
            || (out.storage() instanceof Planes
                && distinct(holders(out)).size() < holders(out).size()))) {
      throw new IllegalArgumentException("the output, " + out + ", overlaps itself");
    }
  }

  /** Throws unless an output can be written without changing a signal. */
  public static void requireApart(StridedBox<?> out, StridedBox<?> signal, int parts) {
    if (Shapes.size(out.shape()) > 0
        && Shapes.size(signal.shape()) > 0
        && overlap(out, signal, parts)) {
      throw new IllegalArgumentException("the output, " + out + ", overlaps the signal, " + signal);
    }
  }

  private static boolean overlap(StridedBox<?> out, StridedBox<?> signal, int parts) {
    boolean inPlanes = out.storage() instanceof Planes || signal.storage() instanceof Planes;
    if (inPlanes && !out.storage().equals(signal.storage())) {
      return !Collections.disjoint(distinct(holders(out)), holders(signal));
    }
    OptionalDouble apart = Addresses.distance(signal.storage(), out.storage());
    return apart.isPresent()
        && Overlap.between(layout(signal), layout(out), apart.getAsDouble() / parts);
  }

  /** Returns the arrays or the buffer that hold a view which is not empty. */
  private static List<Object> holders(StridedBox<?> view) {
    Object storage = view.storage();
    return storage instanceof Planes planes
        ? planes.reachedBy(layout(view))
        : List.of(storage instanceof Buffer buffer && buffer.hasArray() ? buffer.array() : storage);
  }

  private static Set<Object> distinct(List<Object> holders) {
    Set<Object> distinct = Collections.newSetFromMap(new IdentityHashMap<>());
    distinct.addAll(holders);
    return distinct;
  }

  /** Tells whether only the calling thread may read or write a view. */
  public static boolean isConfined(StridedBox<?> view) {
    return Addresses.isConfined(view.storage());
  }

  private static Layout layout(StridedBox<?> view) {
    int[] shape = view.shape();
    long[] strides = view.strides();
    int[] narrow = new int[shape.length];
    for (int axis = 0; axis < shape.length; axis++) {
      narrow[axis] = shape[axis] > 1 ? (int) strides[axis] : 0;
    }
    return new Layout((int) view.offset(), shape, narrow);
  }

  /** Returns a view that is not empty as a signal. */
  @SuppressWarnings("unchecked") // A view's storage holds elements of its type.
  public static <A> Signal<A> signal(StridedBox<A> view, Storage<A> storage, A fill) {
    if (view.storage() instanceof Planes planes) {
      return Signal.converted(storage, fill, planes.reader(storage)).laidOut(layout(view));
    }
    if (!(view.storage() instanceof Buffer buffer)) {
      return new Signal<>(storage, (A) view.storage(), fill).laidOut(layout(view));
    }
    if (isInArray(buffer, storage)) {
      return new Signal<>(storage, (A) buffer.array(), fill)
          .laidOut(layout(view).moved(buffer.arrayOffset() / storage.parts()));
    }
    return Signal.converted(storage, fill, NioBuffers.<A>reader(buffer, storage.parts()))
        .laidOut(layout(view));
  }

  /** Returns a view that is not empty as a sink. */
  @SuppressWarnings("unchecked") // A view's storage holds elements of its type.
  public static <A> Sink<A> sink(StridedBox<A> view, Storage<A> storage, double tolerance) {
    if (view.storage() instanceof Planes planes) {
      return new Sink<>(
          storage, storage.allocate(0), layout(view), planes.writer(storage), tolerance);
    }
    if (!(view.storage() instanceof Buffer buffer)) {
      return new Sink<>(storage, (A) view.storage(), layout(view), null, tolerance);
    }
    return isInArray(buffer, storage)
        ? new Sink<>(
            storage,
            (A) buffer.array(),
            layout(view).moved(buffer.arrayOffset() / storage.parts()),
            null,
            tolerance)
        : new Sink<>(
            storage,
            storage.allocate(0),
            layout(view),
            new BufferWriter<A>(
                NioBuffers.writer(buffer, storage.parts()), NioBuffers.writer(buffer, 1)),
            tolerance);
  }

  /** Stores elements in a buffer, and can also store the numbers that they are made of. */
  record BufferWriter<A>(Mover<A, A> elements, Mover<A, A> numbers) implements Mover<A, A> {
    @Override
    public void move(A source, int from, int step, A target, int to, int count) {
      elements.move(source, from, step, target, to, count);
    }
  }

  private static boolean isInArray(Buffer buffer, Storage<?> storage) {
    return buffer.hasArray() && buffer.arrayOffset() % storage.parts() == 0;
  }

  /** Returns a view's elements in a new array or bitset, row-major. */
  public static <A> A copy(StridedBox<A> view) {
    return copy(view, Math.max(1, view.numbersPerElement()));
  }

  /** The same for elements of two numbers each; it throws if the view cannot hold such. */
  public static <A> A copyOfComplex(StridedBox<A> view) {
    if (view.numbersPerElement() == 1) {
      throw new IllegalArgumentException(view + " has real elements, not complex ones");
    }
    requireWithin(view.storage(), view.offset(), view.shape(), view.strides(), 2);
    return copy(view, 2);
  }

  @SuppressWarnings("unchecked") // A view's storage holds elements of its type.
  private static <A> A copy(StridedBox<A> view, int parts) {
    int count = Shapes.size(view.shape());
    Object held = view.storage();
    Layout numbers = layout(view).ofParts(parts);
    A copy =
        (A)
            (held instanceof BitSet
                ? new BitSet()
                : Array.newInstance(
                    held instanceof Buffer buffer
                        ? NioBuffers.elementType(buffer)
                        : held instanceof Planes planes
                            ? planes.component()
                            : held.getClass().getComponentType(),
                    count * parts));
    if (count > 0) {
      Mover<A, A> mover =
          held instanceof Buffer buffer
              ? NioBuffers.reader(buffer, 1)
              : held instanceof Planes planes ? planes.reader(Views::moveAny) : Views::moveAny;
      numbers
          .gathering(mover)
          .move(
              held instanceof Buffer || held instanceof Planes ? copy : (A) held,
              0,
              1,
              copy,
              0,
              count * parts);
    }
    return copy;
  }

  private static void moveAny(Object source, int from, int step, Object target, int to, int count) {
    int run = step == 1 && !(source instanceof BitSet) ? count : 1;
    for (int i = 0; i < count; i += run) {
      if (source instanceof BitSet bits) {
        ((BitSet) target).set(to + i, bits.get(from + i * step));
      } else {
        System.arraycopy(source, from + i * step, target, to + i, run);
      }
    }
  }
}
