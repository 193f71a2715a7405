package io.faltung.internal.plan;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Reference;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Signal;
import io.faltung.core.internal.Storage;
import io.faltung.internal.element.Elements;
import io.faltung.internal.element.TropicalElements;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An array type in a semiring, with the algorithms that serve it.
 *
 * @param <A> the array
 */
public final class Domain<A> {
  private final String name;
  private final Elements<A, ?> elements;
  private final List<Algorithm<A>> algorithms;
  private final Storage<A> storage;
  private final @Nullable RealStorage<A> reals;
  private final @Nullable Mover<A, A> adder;
  private final @Nullable TropicalElements<A> tropical;
  private final boolean commutes;

  public Domain(String name, Elements<A, ?> elements, List<Algorithm<A>> algorithms) {
    this(name, elements, algorithms, null, null, true);
  }

  private Domain(
      String name,
      Elements<A, ?> elements,
      List<Algorithm<A>> algorithms,
      @Nullable Mover<A, A> adder,
      @Nullable TropicalElements<A> tropical,
      boolean commutes) {
    this.name = name;
    this.elements = elements;
    this.algorithms = algorithms;
    this.storage = elements.storage();
    this.reals = elements.reals();
    this.adder = adder;
    this.tropical = tropical;
    this.commutes = commutes;
  }

  public Domain<A> withAdder(Mover<A, A> add) {
    return new Domain<>(name, elements, algorithms, add, tropical, commutes);
  }

  public Domain<A> withTropical(TropicalElements<A> operations) {
    return new Domain<>(name, elements, algorithms, adder, operations, commutes);
  }

  public Domain<A> notCommuting() {
    return new Domain<>(name, elements, algorithms, adder, tropical, false);
  }

  /** Returns the same domain with only some of its algorithms. */
  public Domain<A> keeping(Predicate<Algorithm<A>> kept) {
    return new Domain<>(
        name, elements, algorithms.stream().filter(kept).toList(), adder, tropical, commutes);
  }

  /** Returns the name that messages use. */
  public String name() {
    return name;
  }

  /** Returns how the elements are held. */
  public Storage<A> storage() {
    return storage;
  }

  /** Tells whether the FFT method can be forced. */
  public boolean transforms() {
    return algorithms.stream().anyMatch(Algorithm::transforms);
  }

  /** Returns the storage if this is sum-product on doubles or floats, and otherwise null. */
  public @Nullable RealStorage<A> reals() {
    return reals;
  }

  /** Returns the mover that adds into its target, if results may be summed from parts. */
  public @Nullable Mover<A, A> adder() {
    return adder;
  }

  /** Returns the tropical operations, if this is such a semiring. */
  public @Nullable TropicalElements<A> tropical() {
    return tropical;
  }

  public Elements<A, ?> elements() {
    return elements;
  }

  public List<Algorithm<A>> algorithms() {
    return algorithms;
  }

  public boolean commutes() {
    return commutes;
  }

  /** Returns a new array of the same class as another. */
  public A allocateLike(A like, int count) {
    return elements.allocateLike(like, count);
  }

  /** Returns the first elements of an array, in a new one of its class. */
  public A copyLike(A array, int count) {
    A copy = allocateLike(array, count);
    storage.move(array, 0, 1, copy, 0, count);
    return copy;
  }

  /** Returns the kernel reversed and conjugated. */
  public A forCorrelation(A kernel, int taps) {
    A reversed = allocateLike(kernel, taps);
    storage.move(kernel, taps - 1, -1, reversed, 0, taps);
    elements.conjugate(reversed);
    return reversed;
  }

  /** Throws unless an array holds exactly this shape; a bitset may end early. */
  public void requireShape(String what, A array, int[] shape) {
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
              + ")");
    }
  }

  /** Throws if no array holds this shape. */
  public void requireRoom(int[] shape) {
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
    A fill = storage.allocate(1);
    typed.set(fill, 0, value);
    return fill;
  }

  public Runner<A> reference(Geometry geometry, A kernel) {
    return (signal, out, sink, threads) -> reference(elements, geometry, signal, kernel, out);
  }

  private static <A, T> void reference(
      Elements<A, T> typed, Geometry geometry, Signal<A> signal, A kernel, A out) {
    Boundary boundary =
        geometry.boundary().value() == null
            ? geometry.boundary()
            : Boundary.constant(typed.get(signal.fill(), 0));
    List<T> values =
        Reference.convolve(
            typed.semiring(),
            boxed(typed, signal.data(), geometry.signal()),
            boxed(typed, kernel, geometry.kernel()),
            boundary,
            geometry.start(),
            geometry.output());
    for (int i = 0; i < values.size(); i++) {
      typed.set(out, i, values.get(i));
    }
  }

  @SuppressWarnings("unchecked") // The reference only reads this array, as T.
  private static <A, T> Grid<T[]> boxed(Elements<A, T> typed, A array, int[] shape) {
    T[] values = (T[]) new Object[Shapes.size(shape)];
    Arrays.setAll(values, i -> typed.get(array, i));
    return Grid.of(values, shape);
  }
}
