package io.faltung.algebra.series;

import io.faltung.algebra.internal.Products;
import io.faltung.core.Semiring;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A polynomial's coefficients, all known from the start. */
final class Given<T> extends Node<T> {
  Given(Semiring<T> s, List<T> coefficients) {
    super(s, Products.withoutFinalZeros(s, coefficients).size(), CLOSED);
    known.addAll(coefficients.subList(0, length));
  }

  @Override
  @Nullable Need step(int target) {
    throw new IllegalStateException("every coefficient is known");
  }
}
