package io.faltung.internal.element;

import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.internal.Storage;
import java.math.BigInteger;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Bitsets, as arrays of booleans. */
public enum BitElements implements Elements<BitSet, Boolean>, Storage<BitSet> {
  INSTANCE;

  @Override
  public Storage<BitSet> storage() {
    return this;
  }

  @Override
  public Semiring<Boolean> semiring() {
    return Semirings.booleans();
  }

  @Override
  public BitSet allocate(int count) {
    return new BitSet();
  }

  @Override
  public boolean isPrimitive() {
    return false;
  }

  @Override
  public int length(BitSet bits) {
    return bits.length();
  }

  @Override
  public Boolean get(BitSet bits, int index) {
    return bits.get(index);
  }

  @Override
  public void set(BitSet bits, int index, Boolean value) {
    bits.set(index, value);
  }

  @Override
  public void move(BitSet source, int from, int step, BitSet target, int to, int count) {
    if (step == 0 || count == 0) {
      target.set(to, to + count, count > 0 && source.get(from));
      return;
    }
    if (Math.abs(step) > 1 || count == 1) {
      for (int i = 0; i < count; i++) {
        target.set(to + i, source.get(from + i * step));
      }
      return;
    }
    BitSet run =
        step == 1 ? source.get(from, from + count) : source.get(from - count + 1, from + 1);
    target.clear(to, to + count);
    if (step == 1 && to == 0) {
      target.or(run);
    } else {
      run.stream().forEach(i -> target.set(to + (step == 1 ? i : count - 1 - i)));
    }
  }

  @Override
  public @Nullable Boolean constant(Object value, BitSet like) {
    BigInteger whole = Elements.whole(value);
    if (whole != null && whole.signum() >= 0 && whole.bitLength() <= 1) {
      return whole.signum() > 0;
    }
    return value instanceof Boolean bit ? bit : null;
  }
}
