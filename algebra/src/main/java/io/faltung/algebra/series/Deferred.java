package io.faltung.algebra.series;

import io.faltung.core.Semiring;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A series whose rule is made later: once the heads of others are known, or once it has been
 * defined.
 */
final class Deferred<T> extends Node<T> {
  private final List<Node<T>> heads;
  private final Supplier<Node<T>> make;
  private @Nullable Node<T> inner;

  Deferred(Semiring<T> s, long oldestUnknown, List<Node<T>> heads, Supplier<Node<T>> make) {
    super(s, ENDLESS, oldestUnknown);
    this.heads = heads;
    this.make = make;
  }

  @Override
  @Nullable Need step(int target) {
    for (int i = 0; inner == null && i < heads.size(); i++) {
      if (heads.get(i).need(1) != null) {
        return heads.get(i).need(1);
      }
    }
    Node<T> made = inner != null ? inner : make.get();
    inner = made;
    Need need = made.need(made.oldestUnknown == CLOSED ? target : known.size() + 1L);
    if (need == null && made.known.size() > known.size()) {
      known.addAll(made.run(known.size(), made.known.size()));
    } else if (need == null) {
      known.add(s.zero());
    }
    return need;
  }
}
