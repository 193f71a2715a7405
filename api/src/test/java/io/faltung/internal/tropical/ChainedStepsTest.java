package io.faltung.internal.tropical;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.Convolution;
import io.faltung.FastPath;
import io.faltung.Kind;
import io.faltung.Method;
import io.faltung.core.Arithmetic;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.Storage;
import io.faltung.simd.internal.BlockLeaf;
import io.faltung.simd.internal.Providers;
import io.faltung.simd.internal.TropicalLeaves;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ChainedStepsTest extends FastPath {
  private static final List<String> TYPES = List.of("doubles", "floats", "longs", "ints");
  private static final int TAPS = 331;

  private static Object values(Storage<Object> type, int count, IntUnaryOperator value) {
    Object values = type.allocate(count);
    IntStream.range(0, count).forEach(i -> Array.setInt(values, i, value.applyAsInt(i)));
    return values;
  }

  @ParameterizedTest
  @EnumSource(names = {"MIN_PLUS", "MAX_PLUS", "MAX_MIN"})
  void aBlockInChainsAgreesWithTheReference(Arithmetic arithmetic) {
    for (String name : TYPES) {
      Kind<Object> kind = kind(arithmetic + " " + name, Object.class);
      Storage<Object> type = kind.domain().storage();
      TropicalLeaves<Object> leaves = Providers.chosen().tropical(type);
      int lanes = leaves.lanes();
      int count = BlockLeaf.VECTORS * lanes;
      int[] offsets = IntStream.range(0, 12 * lanes + 1).toArray();
      for (int sign : new int[] {1, -1}) {
        Object in = values(type, count + offsets.length - 1, i -> sign * random.nextInt(1, 9999));
        Object weights = values(type, offsets.length, i -> sign * random.nextInt(1, 9999));
        Object expected =
            kind.convolution()
                .mode(Mode.VALID)
                .method(Method.REFERENCE)
                .apply(in, type.reversed(weights, offsets.length));
        List<TropicalLeaves.Loops<Object>> all = new ArrayList<>(List.of(leaves.loops(arithmetic)));
        if (arithmetic != Arithmetic.MAX_MIN && (in instanceof double[] || in instanceof float[])) {
          all.add(leaves.ofOneSign(arithmetic, sign < 0));
        }
        for (TropicalLeaves.Loops<Object> loops : all) {
          Object out = type.allocate(count);
          loops.taps().accumulate(in, 0, lanes, offsets, weights, 0, 1, out, 0, lanes, false);
          boolean chained =
              ChainedSteps.of(type, offsets, weights, lanes)
                  .accumulate(loops, in, 0, lanes, out, 0, lanes);
          assertThat(chained).isEqualTo(loops.chains() != null);
          if (chained) {
            assertThat(out).as(kind.name()).isEqualTo(expected);
          }
        }
      }
    }
  }

  /** One outstanding sample in each tile keeps every tap in the running. */
  @ParameterizedTest
  @EnumSource(names = {"MIN_PLUS", "MAX_PLUS"})
  void soDoesAJobInWhichNothingCanBeSkipped(Arithmetic arithmetic) {
    int best = arithmetic == Arithmetic.MIN_PLUS ? -5000 : 5000;
    for (String name : TYPES) {
      Kind<Object> kind = kind(arithmetic + " " + name, Object.class);
      Storage<Object> type = kind.domain().storage();
      Convolution<Object> c = kind.convolution().method(Method.DIRECT);
      for (int level : new int[] {-9000, 0, 9000}) {
        reaches(
            "skipping",
            kind,
            c,
            Grid.of(
                values(
                    type, 3001, i -> level + (i % 1000 == 0 ? best : random.nextInt(-999, 999)))),
            Grid.of(values(type, TAPS, i -> random.nextInt(-99, 99))));
      }
    }
  }
}
