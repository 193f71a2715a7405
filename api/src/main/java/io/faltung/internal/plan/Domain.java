package io.faltung.internal.plan;

import io.faltung.core.Boundary;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import io.faltung.internal.element.Elements;
import io.faltung.internal.element.RunningSum;
import io.faltung.internal.element.TropicalElements;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An array type in a semiring, with the algorithms that serve it.
 *
 * @param <A> the array
 * @param name its name in messages
 * @param elements how the array stands for values
 * @param algorithms in the order in which they are asked
 * @param adder adds into its target, if results may be summed from parts
 * @param tropical the scalar operations, if this is such a semiring
 * @param commutes whether signal and kernel may change places
 */
public record Domain<A>(
    String name,
    Elements<A, ?> elements,
    List<Algorithm<A>> algorithms,
    @Nullable Mover<A, A> adder,
    @Nullable TropicalElements<A> tropical,
    boolean commutes) {

  /** Returns the same domain, in which results may be summed from parts. */
  public Domain<A> withAdder(Mover<A, A> add) {
    return new Domain<>(name, elements, algorithms, add, tropical, commutes);
  }

  /** Returns the same domain with only some of its algorithms. */
  public Domain<A> keeping(Predicate<Algorithm<A>> kept) {
    return new Domain<>(
        name, elements, algorithms.stream().filter(kept).toList(), adder, tropical, commutes);
  }

  /** Returns how the elements are held. */
  public Storage<A> storage() {
    return elements.storage();
  }

  /** Returns the storage if this is sum-product on doubles or floats, and otherwise null. */
  public @Nullable RealStorage<A> reals() {
    return elements.reals();
  }

  /** Returns the numbers of which elements are made, if this sums real or complex products. */
  @SuppressWarnings("unchecked") // Complex elements lie in arrays of their parts.
  public @Nullable RealStorage<A> numbers() {
    if (storage().parts() == 1) {
      return reals();
    }
    return (RealStorage<A>)
        (storage().allocate(0) instanceof double[]
            ? DoubleStorage.INSTANCE
            : FloatStorage.INSTANCE);
  }

  /** Returns the indices, among the first of an array, whose values are not the semiring's zero. */
  public int[] support(A values, int count) {
    IntStream.Builder support = IntStream.builder();
    for (int i = 0; i < count; i++) {
      if (tropical != null ? !tropical.isZero(values, i) : !isZero(elements, values, i)) {
        support.add(i);
      }
    }
    return support.build().toArray();
  }

  private static <A, T> boolean isZero(Elements<A, T> typed, A values, int index) {
    return values instanceof long[] longs
        ? longs[index] == 0
        : values instanceof int[] ints
            ? ints[index] == 0
            : typed.semiring().isZero(typed.get(values, index));
  }

  /** Returns a new sum of no terms. */
  public RunningSum<A> sums() {
    return tropical != null ? tropical.sums() : elements.sums();
  }

  /** Tells whether the FFT method can be forced. */
  public boolean transforms() {
    return algorithms.stream().anyMatch(Algorithm::transforms);
  }

  /** Returns the kernel reversed and conjugated. */
  public A forCorrelation(A kernel, int taps) {
    A reversed = storage().reversed(kernel, taps);
    elements.conjugate(reversed);
    return reversed;
  }

  /** Throws unless an array holds exactly this shape; a bitset may end early. */
  public void requireShape(String what, A array, int[] shape) {
    requireShape(storage(), name, what, array, shape);
  }

  /** As {@link #requireShape(String, Object, int[])}, for any storage. */
  public static <A> void requireShape(
      Storage<A> storage, String name, String what, A array, int[] shape) {
    int length = storage.length(Objects.requireNonNull(array, what));
    int size = Shapes.size(shape);
    if (length > size || (length < size && !(array instanceof BitSet))) {
      throw new IllegalArgumentException(
          "the "
              + what
              + " has "
              + length
              + " elements, but its shape "
              + Arrays.toString(shape)
              + " has "
              + size
              + " ("
              + name
              + (storage.parts() == 1
                  ? ")"
                  : "); each element takes two "
                      + (array instanceof float[] ? "floats" : "doubles")
                      + ", so the array needs "
                      + 2L * size
                      + ", not "
                      + 2L * length));
    }
  }

  /** Throws if no array holds this shape. */
  public void requireRoom(int[] shape) {
    Shapes.size(shape);
    elements.requireRoom(shape);
  }

  /** Returns one element: a boundary's constant, or else the semiring's zero. */
  public A fill(Boundary boundary, A like) {
    return fill(elements, boundary, like);
  }

  private <T> A fill(Elements<A, T> typed, Boundary boundary, A like) {
    Object constant = boundary.value();
    T value = constant == null ? typed.semiring().zero() : typed.constant(constant, like);
    if (value == null) {
      throw new IllegalArgumentException("the boundary " + boundary + " is not a value of " + name);
    }
    A fill = storage().allocate(1);
    typed.set(fill, 0, value);
    return fill;
  }
}
