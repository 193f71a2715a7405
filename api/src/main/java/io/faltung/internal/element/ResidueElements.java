package io.faltung.internal.element;

import io.faltung.core.Modular;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.Mover;
import io.faltung.core.internal.Residues;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.Providers;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * Longs modulo m. The reference works in the integers, and each result is reduced as it is stored.
 */
public record ResidueElements(Modular ring) implements IntegerElements<long[]> {
  private static final int PIECE = 2048;

  @Override
  public String name() {
    return "longs modulo " + modulus();
  }

  @Override
  public long modulus() {
    return ring.modulus();
  }

  @Override
  public long greatest() {
    return Long.MAX_VALUE;
  }

  @Override
  public Storage<long[]> storage() {
    return LongStorage.INSTANCE;
  }

  @Override
  public Semiring<BigInteger> semiring() {
    return Semirings.integers();
  }

  @Override
  public BigInteger get(long[] array, int index) {
    return BigInteger.valueOf(array[index]);
  }

  @Override
  public void set(long[] array, int index, BigInteger value) {
    array[index] = value.mod(BigInteger.valueOf(modulus())).longValue();
  }

  @Override
  public @Nullable BigInteger constant(Object value, long[] like) {
    return Elements.whole(value);
  }

  @Override
  public void widen(long[] source, int from, int step, long[] target, int to, int count) {
    long m = modulus();
    for (int done = 0; done < count; done += PIECE) {
      int run = Math.min(PIECE, count - done);
      int at = from + done * step;
      if (step != 1
          || run < PIECE / 2
          || !Providers.chosen().modular().balance(source, at, target, to + done, run, m)) {
        balance(source, at, step, target, to + done, run);
      }
    }
  }

  private void balance(long[] source, int from, int step, long[] target, int to, int count) {
    long m = modulus();
    for (int i = 0; i < count; i++) {
      long residue = Residues.reduce(source[from + i * step], m);
      target[to + i] = residue - ((m / 2 - residue) >> 63 & m);
    }
  }

  @Override
  public void narrow(long[] source, int from, int step, long[] target, int to, int count) {
    long m = modulus();
    for (int i = 0; i < count; i++) {
      target[to + i] = Residues.reduce(source[from + i * step], m);
    }
  }

  @Override
  public void store(long[] source, int from, int step, long[] target, int to, int count) {
    storage().move(source, from, step, target, to, count);
  }

  @Override
  public Mover<long[], long[]> reader() {
    return this::widen;
  }

  @Override
  public Mover<long[], long[]> writer() {
    return this::narrow;
  }

  /** A {@link Mover} of forward runs that adds into its target. */
  @Override
  public void add(long[] source, int from, int step, long[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[to + i] = Residues.add(target[to + i], source[from + i], modulus());
    }
  }
}
