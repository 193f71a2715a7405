package io.faltung.core;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the signal {@code a b c} holds beyond its edges. */
public final class Boundary implements Serializable {
  private static final long serialVersionUID = 1;

  /** Nothing: the terms that would read there are left out. */
  public static final Boundary ZERO = new Boundary("ZERO", null);

  /** The edge sample: {@code a a|a b c|c c}. */
  public static final Boundary NEAREST = new Boundary("NEAREST", null);

  /** A reflection that repeats the edge sample: {@code b a|a b c|c b}. */
  public static final Boundary REFLECT = new Boundary("REFLECT", null);

  /** A reflection about the edge sample: {@code c b|a b c|b a}. */
  public static final Boundary MIRROR = new Boundary("MIRROR", null);

  /** The signal again, which makes convolution circular: {@code b c|a b c|a b}. */
  public static final Boundary WRAP = new Boundary("WRAP", null);

  /** How it is printed. */
  private final String name;

  /** The constant, if it has one. */
  private final @Nullable Object value;

  private Boundary(String name, @Nullable Object value) {
    this.name = name;
    this.value = value;
  }

  /** Returns {@code v v|a b c|v v}. Integer arrays accept only a value that they hold exactly. */
  public static Boundary constant(double v) {
    return constant((Object) v);
  }

  /** Returns {@code v v|a b c|v v}, for a whole number. On bitsets, 0 is clear and 1 is set. */
  public static Boundary constant(long v) {
    return constant((Object) v);
  }

  /** Returns {@code v v|a b c|v v}, for a value of the semiring, such as a {@link Complex}. */
  public static Boundary constant(Object v) {
    return new Boundary("constant(" + v + ")", Objects.requireNonNull(v, "v"));
  }

  /** Returns the value of a constant boundary, or null for any other. */
  public @Nullable Object value() {
    return value;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Boundary that
        && name.equals(that.name)
        && Objects.equals(value, that.value);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }

  /** Returns the single instance of a named boundary. */
  private Object readResolve() {
    List<Boundary> named = List.of(ZERO, NEAREST, REFLECT, MIRROR, WRAP);
    return named.contains(this) ? named.get(named.indexOf(this)) : this;
  }
}
