package io.faltung.algebra.internal;

import io.faltung.core.Modular;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Residues;
import io.faltung.core.internal.Shapes;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/**
 * Residues in a primitive array. It only ever grows, so a part of it is a view that never changes.
 */
public final class ResidueList extends AbstractList<Long> implements RandomAccess {
  private final boolean grows;
  private final int from;
  private long[] values;
  private int size;

  private ResidueList(long[] values, int from, int size, boolean grows) {
    this.values = values;
    this.from = from;
    this.size = size;
    this.grows = grows;
  }

  /** Returns a list that cannot be changed, of an array that will not be. */
  public static ResidueList of(long[] values) {
    return new ResidueList(values, 0, values.length, false);
  }

  /** Returns an empty list that can be appended to: a primitive one, for residues. */
  @SuppressWarnings("unchecked") // The semiring says what T is.
  public static <T> List<T> growing(Semiring<T> semiring) {
    return semiring instanceof Modular
        ? (List<T>) new ResidueList(new long[0], 0, 0, true)
        : new ArrayList<>();
  }

  /** Returns a copy that cannot be changed, with each value in its {@link Needs#normal} form. */
  @SuppressWarnings("unchecked") // The semiring says what T is.
  public static <T> List<T> normalCopy(Semiring<T> semiring, List<T> values) {
    if (!(semiring instanceof Modular ring)) {
      return values.stream().map(value -> Needs.normal(semiring, value)).toList();
    }
    long[] residues = longs(values, values.size());
    for (int i = 0; i < residues.length; i++) {
      residues[i] = Residues.reduce(residues[i], ring.modulus());
    }
    return (List<T>) of(residues);
  }

  /** Returns the first of some numbers in a new array, with zeros after them. */
  public static long[] longs(List<?> numbers, int count) {
    long[] longs = new long[count];
    if (numbers instanceof ResidueList own) {
      System.arraycopy(own.values, own.from, longs, 0, Math.min(count, own.size));
      return longs;
    }
    Iterator<?> each = numbers.iterator();
    for (int i = 0; i < count && each.hasNext(); i++) {
      longs[i] = ((Number) each.next()).longValue();
    }
    return longs;
  }

  @Override
  public Long get(int index) {
    return values[from + Objects.checkIndex(index, size)];
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public List<Long> subList(int first, int end) {
    Objects.checkFromToIndex(first, end, size);
    return new ResidueList(values, from + first, end - first, false);
  }

  @Override
  public boolean add(Long value) {
    makeRoom(1);
    values[size++] = value;
    return true;
  }

  @Override
  public boolean addAll(Collection<? extends Long> more) {
    if (!(more instanceof ResidueList own)) {
      return super.addAll(more);
    }
    makeRoom(own.size);
    System.arraycopy(own.values, own.from, values, size, own.size);
    size += own.size;
    return own.size > 0;
  }

  private void makeRoom(int more) {
    if (!grows) {
      throw new UnsupportedOperationException("this list cannot be changed");
    }
    if (more > values.length - size) {
      values = Arrays.copyOf(values, Shapes.length((long) size + Math.max(more, size / 2 + 8)));
    }
  }
}
