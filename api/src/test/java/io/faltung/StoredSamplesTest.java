package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.RealStorage;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredSamplesTest extends FastPath {
  private <A> void check(Kind<A> kind, Plan<A> plan, int size) {
    RealStorage<A> type = (RealStorage<A>) kind.domain().storage();
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    short[] shorts = new short[size];
    IntStream.range(0, size).forEach(i -> shorts[i] = (short) random.nextInt());
    byte[] a = plan.on(SampleType.UNSIGNED_BYTE).apply(bytes);
    short[] b = plan.on(SampleType.UNSIGNED_SHORT).apply(shorts);
    short[] c = plan.on(SampleType.SHORT).apply(shorts);
    same(type, plan, size, i -> bytes[i] & 0xff, i -> a[i] & 0xff, 0, 255);
    same(type, plan, size, i -> shorts[i] & 0xffff, i -> b[i] & 0xffff, 0, 65535);
    same(type, plan, size, i -> shorts[i], i -> c[i], -32768, 32767);
  }

  private static <A> void same(
      RealStorage<A> type,
      Plan<A> plan,
      int size,
      IntUnaryOperator in,
      IntUnaryOperator out,
      int least,
      int greatest) {
    double[] reals =
        type.widened(
            plan.apply(type.narrowed(IntStream.range(0, size).map(in).asDoubleStream().toArray())));
    int[] expected =
        Arrays.stream(reals)
            .mapToInt(x -> (int) Math.max(least, Math.min(greatest, Math.rint(x))))
            .toArray();
    assertThat(IntStream.range(0, reals.length).map(out).toArray())
        .as(plan::explain)
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SUM_PRODUCT floats",
        "SUM_PRODUCT doubles",
        "MAX_PLUS floats",
        "MIN_PLUS doubles",
        "LOG_SUM floats"
      })
  void storedSamplesAreTheRoundedResult(String name) {
    Kind<Object> kind = kind(name, Object.class);
    for (Boundary boundary : Kind.BOUNDARIES) {
      Convolution<Object> c = kind.convolution().boundary(boundary).mode(Mode.SAME);
      check(kind, c.axes(0, 1).plan(kind.grid(random, 0, 3, 4), 33, 211, 3), 33 * 211 * 3);
      check(kind, c.axes(0, 1).plan(kind.grid(random, 0, 25, 25), 60, 70, 2), 60 * 70 * 2);
      check(
          kind,
          c.axes(0, 1).plan(Grid.of(kind.domain().storage().allocate(81), 9, 9), 60, 70, 2),
          60 * 70 * 2);
      check(
          kind,
          c.axes(0, 1)
              .separable(
                  List.of(kind.grid(random, 0, 5).data(), kind.grid(random, 0, 7).data()),
                  40,
                  150,
                  4),
          40 * 150 * 4);
      check(kind, c.stride(3).plan(kind.grid(random, 0.1, 9), 1001), 1001);
      check(kind, c.plan(kind.grid(random, 0, 300), 20), 20);
      check(kind, c.method(Method.REFERENCE).plan(kind.grid(random, 0, 3), 20), 20);
    }
  }

  @Test
  void onlyFloatingPlansHaveThem() {
    assertThatThrownBy(() -> Convolution.ofInts().plan(Grid.of(new int[1]), 3).on(SampleType.SHORT))
        .hasMessageContaining("doubles or floats");
    Plan<byte[]> plan =
        Convolution.ofFloats().plan(Grid.of(new float[] {0.5f}), 3).on(SampleType.UNSIGNED_BYTE);
    assertThat(plan.apply(new byte[] {1, 3, -1})).containsExactly(0, 2, 128);
    assertThatThrownBy(() -> plan.apply(new byte[4])).hasMessageContaining("has 4 elements");
  }
}
