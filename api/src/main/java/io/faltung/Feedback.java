package io.faltung;

import io.faltung.core.Grid;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Storage;
import io.faltung.core.internal.Workers;
import io.faltung.internal.element.Elements;
import io.faltung.internal.element.ResidueElements;
import io.faltung.internal.element.RunningSum;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Boxed;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.registry.Domains;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The recursion y[i] = x[i] ⊕ ⊕ⱼ y[i − 1 − j] ⊗ taps[j], as an online convolution.
 *
 * <p>Short runs are done term by term. After t outputs, the last s of them are convolved with the
 * taps and added to the next s, where s is the greatest power of two that divides t. So each term
 * is counted once, and a ring with a transform takes n log² n.
 *
 * @param <A> the array
 */
final class Feedback<A> {
  private static final int RUN = 32;

  private final Convolution<A> convolution;
  private final Domain<A> domain;
  private final Storage<A> storage;
  private final A taps;
  private final int length;
  private final int reach;
  private final A outputs;
  private final A one;
  private final Map<Integer, Plan<A>> plans = new HashMap<>();

  private Feedback(Convolution<A> convolution, A signal, int length, A taps, int reach) {
    this.convolution = convolution;
    this.taps = taps;
    this.length = length;
    this.reach = Math.min(reach, Math.max(0, length - 1));
    domain = convolution.domain();
    storage = domain.storage();
    outputs = Powers.stored(domain.elements(), signal, 0, length, length);
    one = storage.allocate(1);
    domain.elements().setOne(one, 0);
  }

  /**
   * Only an output has to fit its type, so integers that overflow on the way are done without
   * bound.
   */
  static <A> A solve(Convolution<A> convolution, A signal, A taps) {
    Storage<A> storage = convolution.domain().storage();
    int n = storage.length(signal);
    int m = storage.length(taps);
    if (signal instanceof BitSet) {
      return solveBoxed(convolution, convolution.domain().elements(), signal, taps);
    }
    try {
      return new Feedback<>(convolution, signal, n, taps, m).solve((values, from, to) -> {});
    } catch (ArithmeticException overflow) {
      if (!storage.isPrimitive()) {
        throw overflow;
      }
      return solveBoxed(convolution, convolution.domain().elements(), signal, taps);
    }
  }

  @SuppressWarnings("unchecked") // Sums of products of integers are boxed as big integers.
  private static <A, T> A solveBoxed(
      Convolution<A> convolution, Elements<A, T> elements, A signal, A taps) {
    int n = elements.storage().length(signal);
    int m = elements.storage().length(taps);
    boolean ring = elements.integers() != null && convolution.domain().tropical() == null;
    Domain<T[]> wide =
        ring ? (Domain<T[]>) (Domain<?>) Domains.bigIntegers() : Domains.over(elements.semiring());
    Boxed<A, T> boxed = new Boxed<>(elements);
    UnaryOperator<T[]> typed =
        values -> ring ? (T[]) Arrays.copyOf(values, values.length, BigInteger[].class) : values;
    A result = elements.storage().allocate(n);
    new Feedback<>(
            convolution.method(Method.AUTO).in(wide, 0),
            typed.apply(boxed.values(signal, n)),
            n,
            typed.apply(boxed.values(taps, m)),
            m)
        .solve(
            (values, from, to) ->
                IntStream.range(from, to).forEach(i -> elements.set(result, i, values[i])));
    return result;
  }

  /** Is shown each run of outputs once it is final. */
  private interface Listener<A> {
    void finished(A outputs, int from, int to);
  }

  private A solve(Listener<A> listener) {
    boolean termByTerm = reach <= RUN || convolution.approach() == Approach.REFERENCE;
    RealStorage<A> reals = domain.reals();
    RunningSum<A> sum = reals == null ? domain.sums() : null;
    int run = termByTerm && storage.isPrimitive() ? 64 * RUN : RUN;
    for (int from = 0, to; from < length; from = to) {
      Workers.checkInterrupt();
      to = (int) Math.min(length, (long) from + run);
      if (sum != null) {
        recur(sum, termByTerm ? 0 : from, from, to);
      } else {
        recur(Objects.requireNonNull(reals), termByTerm ? 0 : from, from, to);
      }
      listener.finished(outputs, from, to);
      if (!termByTerm && to < length) {
        feedForward(to, sum);
      }
    }
    return outputs;
  }

  /** Completes a run of outputs with their terms from the outputs since {@code first}. */
  private void recur(RunningSum<A> sum, int first, int from, int to) {
    for (int i = from; i < to; i++) {
      sum.add(outputs, i, 1, one, 0, 1);
      sum.add(outputs, i - 1, -1, taps, 0, Math.min(reach, i - first));
      sum.finish(outputs, i);
    }
  }

  /**
   * The newest output comes last, and from a register, so that the other terms need not wait for
   * it.
   */
  private void recur(RealStorage<A> type, int first, int from, int to) {
    double newest = from > first ? type.get(outputs, from - 1) : 0;
    for (int i = from; i < to; i++) {
      double sum = type.get(outputs, i);
      int terms = Math.min(reach, i - first);
      for (int j = terms - 1; j > 0; j--) {
        sum += type.get(outputs, i - 1 - j) * type.get(taps, j);
      }
      newest = terms > 0 ? sum + newest * type.get(taps, 0) : sum;
      type.set(outputs, i, newest);
    }
  }

  /** Convolves the latest outputs with the taps, and adds the terms to the outputs that follow. */
  private void feedForward(int done, @Nullable RunningSum<A> sum) {
    int size = (int) Math.min(Integer.lowestOneBit(done), 2L * Integer.highestOneBit(reach - 1));
    int used = (int) Math.min(reach, 2L * size - 1);
    Plan<A> plan =
        plans.computeIfAbsent(
            size,
            key ->
                convolution
                    .window(
                        new int[] {size - 1},
                        new int[] {Math.min(Math.min(size, used), length - done)})
                    .plan(Grid.of(storage.copy(taps, used), used), size));
    A recent = storage.allocateLike(outputs, size);
    storage.move(outputs, done - size, 1, recent, 0, size);
    A terms = plan.apply(recent);
    int count = Math.min(storage.length(terms), length - done);
    Mover<A, A> adder = domain.adder();
    if (adder != null
        && (domain.elements().integers() == null || domain.elements() instanceof ResidueElements)) {
      adder.move(terms, 0, 1, outputs, done, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      Objects.requireNonNull(sum).add(outputs, done + i, 1, one, 0, 1);
      sum.add(terms, i, 1, one, 0, 1);
      sum.finish(outputs, done + i);
    }
  }
}
