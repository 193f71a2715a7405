package io.faltung.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.core.Arithmetic;
import io.faltung.core.internal.DoubleStorage;
import io.faltung.core.internal.FloatStorage;
import io.faltung.core.internal.IntStorage;
import io.faltung.core.internal.LongStorage;
import io.faltung.core.internal.RealStorage;
import io.faltung.core.internal.Storage;
import io.faltung.simd.Simd;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The chosen leaves against their scalar twins, on whole numbers, which both compute exactly. */
class TwinsTest {
  private static final List<Storage<?>> TYPES =
      List.of(
          DoubleStorage.INSTANCE, FloatStorage.INSTANCE, LongStorage.INSTANCE, IntStorage.INSTANCE);

  @Test
  void theChoiceFollowsTheJvmsFlags() {
    boolean present = ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
    assertThat(Simd.reason()).contains(present ? "vectors" : "without --add-modules");
    assertThat(Providers.chosen().sumProduct(DoubleStorage.INSTANCE).lanes())
        .isEqualTo(Math.max(1, Simd.vectorBits() / 64));
    assertThat(Simd.vectorBits()).isEqualTo(Integer.getInteger("expected.bits", Simd.vectorBits()));
  }

  @Property(seed = "1", tries = 100)
  void blocksAndScansAgree(@ForAll long seed) {
    TYPES.forEach(type -> agree(type, new Random(seed)));
  }

  private static <A> A values(Storage<A> type, Random random, int count) {
    A values = type.allocate(count);
    IntStream.range(0, count)
        .forEach(i -> Array.setInt(values, i, 2 * random.nextInt(-99, 99) + 1));
    return values;
  }

  private static <A> void agree(Storage<A> type, Random random) {
    int chain = random.nextInt(1, 6);
    boolean strided = random.nextBoolean();
    blocks(
        type,
        random,
        side -> side.sumProduct(type).block(chain, strided ? 2 : SumProductLeaves.ALONG));
    for (Arithmetic arithmetic :
        List.of(Arithmetic.MIN_PLUS, Arithmetic.MAX_PLUS, Arithmetic.MAX_MIN)) {
      blocks(type, random, side -> side.tropical(type).block(arithmetic, strided));
    }
    A values = values(type, random, 20_000);
    int to = random.nextInt(5, 1 << random.nextInt(3, 15));
    int lowest = random.nextInt(3, to - 1);
    Array.setInt(values, lowest, -999);
    Array.setInt(values, random.nextInt(lowest + 1, to), 999);
    for (Provider side : List.of(Providers.chosen(), Providers.scalar())) {
      A range = type.allocate(2);
      side.scan(type).range(values, 3, to, range);
      assertThat(List.of(Array.getDouble(range, 0), Array.getDouble(range, 1)))
          .containsExactly(-999.0, 999.0);
      if (type instanceof RealStorage<A> real) {
        A odd = real.copy(values, to);
        real.set(odd, lowest, -1001);
        assertThat(side.scan(type).peak(odd, 3, to)).isEqualTo(1001);
        assertThat(side.scan(type).peak(odd, 3, 3)).isZero();
        real.set(odd, lowest, Double.NaN);
        assertThat(side.scan(type).peak(odd, 3, to)).isNaN();
      }
    }
  }

  /** Each lane of a vector block is a scalar block on every L-th sample. */
  private static <A> void blocks(
      Storage<A> type, Random random, Function<Provider, BlockLeaf<A>> leaf) {
    int lanes = Providers.chosen().sumProduct(type).lanes();
    A in = values(type, random, 40 * lanes);
    A weights = values(type, random, 50);
    int[] steps = random.ints(10, 0, 20).toArray();
    A out = values(type, random, 8 * lanes);
    A before = type.copy(out, 8 * lanes);
    boolean resume = random.nextBoolean();
    leaf.apply(Providers.chosen())
        .accumulate(
            in,
            0,
            lanes,
            Arrays.stream(steps).map(s -> s * lanes).toArray(),
            weights,
            1,
            10,
            out,
            0,
            lanes,
            resume);
    for (int lane = 0; lane < lanes; lane++) {
      A twin = lane(type, before, lane, lanes);
      leaf.apply(Providers.scalar())
          .accumulate(lane(type, in, lane, lanes), 0, 1, steps, weights, 1, 10, twin, 0, 1, resume);
      assertThat(lane(type, out, lane, lanes)).isEqualTo(twin);
    }
  }

  private static <A> A lane(Storage<A> type, A values, int lane, int lanes) {
    A picked = type.allocate(type.length(values) / lanes);
    IntStream.range(0, type.length(picked))
        .forEach(i -> type.move(values, lane + i * lanes, 1, picked, i, 1));
    return picked;
  }
}
