<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.integers as t><#assign T = t.type>
<@types.file t.Name + "Integers"/>
package io.faltung.internal.element;

import io.faltung.core.*;
import io.faltung.core.internal.*;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;


/** Arrays of ${T}. The reference works without bound, and each result is checked as it is stored. */
@Generated
public record ${t.Name}Integers(Arithmetic arithmetic) implements IntegerElements<${T}[]> {
  @Override
  public String name() {
    return arithmetic + " on ${T}s";
  }

  @Override
  public ${t.Name}Storage storage() {
    return ${t.Name}Storage.INSTANCE;
  }

  @Override
  public Semiring<BigInteger> semiring() {
    return isTropical() ? new WideTropical(arithmetic) : Semirings.integers();
  }

  private boolean isTropical() {
    return arithmetic != Arithmetic.SUM_PRODUCT;
  }

  private ${T} infinity() {
    return arithmetic == Arithmetic.MIN_PLUS ? ${t.top} : ${t.bottom};
  }

  @Override
  public BigInteger get(${T}[] array, int index) {
    return isTropical() && array[index] == infinity() ? semiring().zero() : BigInteger.valueOf(array[index]);
  }

  @Override
  public void set(${T}[] array, int index, BigInteger value) {
    boolean infinite = isTropical() && semiring().isZero(value);
    if (!infinite && (value.bitLength() >= ${t.size} || (isTropical() && value.${T}Value() == infinity()))) {
      throw Overflow.of("${T}");
    }
    array[index] = infinite ? infinity() : value.${T}Value();
  }

  @Override
  public @Nullable BigInteger constant(Object value, ${T}[] like) {
    if (isTropical() && value.equals(arithmetic.semiring().zero())) {
      return semiring().zero();
    }
    BigInteger whole = Elements.whole(value);
    return whole == null || whole.bitLength() >= ${t.size} ? null : get(new ${T}[] {whole.${T}Value()}, 0);
  }

  @Override
  public void setOne(${T}[] array, int index) {
    array[index] = arithmetic == Arithmetic.MAX_MIN ? ${t.top} : isTropical() ? 0 : 1;
  }

  @Override
  public long modulus() {
    return 0;
  }

  @Override
  public long greatest() {
    return ${t.top};
  }

  @Override
  public void widen(${T}[] source, int from, int step, long[] target, int to, int count) {
    ${t.Name}Widening.widen(source, from, step, target, to, count);
  }

  @Override
  public void narrow(long[] source, int from, int step, ${T}[] target, int to, int count) {
    ${t.Name}Widening.narrow(source, from, step, target, to, count);
  }

  @Override
  public void add(${T}[] source, int from, int step, ${T}[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[to + i] += source[from + i * step];
    }
  }

  @Override
  public Mover<${T}[], ${T}[]> reader() {
    return storage();
  }

  @Override
  public Mover<${T}[], ${T}[]> writer() {
    return storage();
  }
}
</#list>
