package io.faltung;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.Axes;
import io.faltung.core.internal.Geometry;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.plan.Spacing;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

/** Every semiring, geometry and method against the reference. */
class EverySemiringTest {
  private static final List<Kind<?>> KINDS = Kind.all();

  @Property(seed = "1", tries = 2500, shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void agreesWithTheReference(@ForAll("seeds") long seed) {
    Random random = new Random(seed);
    agrees(KINDS.get(random.nextInt(KINDS.size())), random);
  }

  @Property(seed = "2", tries = 200, shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void streamsJoinUpToTheFullResult(@ForAll("seeds") long seed) {
    Random random = new Random(seed);
    streams(
        KINDS.get(random.nextInt(KINDS.size())), random, random.nextInt(300), random.nextInt(40));
  }

  @Test
  void longKernelsStreamInPartitions() {
    Random random = new Random(3);
    KINDS.stream()
        .filter(kind -> kind.convolution().domain().adder() != null)
        .forEach(kind -> streams(kind, random, 9000, 2048 + random.nextInt(3000)));
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  /** Lengths around multiples of every vector and block width, and the smallest. */
  private static int awkward(Random random, int most) {
    int near = (1 << random.nextInt(10)) * (1 + random.nextInt(3)) + random.nextInt(3) - 1;
    return near <= most ? near : 1 + random.nextInt(most);
  }

  private static <A> void agrees(Kind<A> kind, Random random) {
    int rank = 1 + random.nextInt(3);
    int[] n = new int[rank];
    int[] m = new int[rank];
    int channels = random.nextInt(3) == 0 ? 1 + random.nextInt(5) : 0;
    for (int axis = 0; axis < rank; axis++) {
      n[axis] = awkward(random, rank == 1 ? 1500 : axis < rank - 1 ? 40 / rank : 280 / rank / rank);
      m[axis] = awkward(random, rank == 1 ? 200 : rank == 2 ? 10 : 4);
    }
    Boundary boundary =
        Kind.BOUNDARIES.get(
            random.nextBoolean() ? 0 : random.nextInt(kind.name().startsWith("2x2") ? 5 : 6));
    Convolution<A> c = kind.convolution().boundary(boundary).threads(1 + random.nextInt(3));
    c = random.nextInt(4) == 0 ? c.correlate() : c;
    int[] dilation =
        random.ints(rank, 1, random.nextInt(4) > 0 ? 2 : random.nextInt(4) > 0 ? 5 : 40).toArray();
    int[] upsample = random.ints(rank, 1, random.nextInt(4) > 0 ? 2 : 7 - rank).toArray();
    c = c.dilation(dilation).upsample(upsample);
    int[] samples = Arrays.stream(Spacing.span(n, upsample)).mapToInt(Math::toIntExact).toArray();
    int[] taps = Arrays.stream(Spacing.span(m, dilation)).mapToInt(Math::toIntExact).toArray();
    int[] full = Geometry.of(samples, taps, Mode.FULL, null, boundary).output();
    if (Shapes.volume(full) > 30_000) {
      return;
    }
    int[] from = Arrays.stream(full).map(length -> random.nextInt(length + 1)).toArray();
    c =
        switch (random.nextInt(6)) {
          case 5 ->
              Shapes.volume(n) == 0
                  ? c
                  : c.window(
                      Arrays.stream(from).map(first -> first - random.nextInt(40)).toArray(),
                      Arrays.stream(full).map(length -> random.nextInt(length + 9)).toArray());
          case 0 -> c.mode(Mode.SAME);
          case 1 ->
              c.mode(Mode.SAME)
                  .anchor(
                      Arrays.stream(taps)
                          .map(length -> random.nextInt(Math.max(1, length)))
                          .toArray());
          case 2 ->
              IntStream.range(0, rank).allMatch(axis -> taps[axis] <= samples[axis])
                  ? c.mode(Mode.VALID)
                  : c;
          case 3 ->
              c.window(
                  from,
                  IntStream.range(0, rank)
                      .map(axis -> random.nextInt(full[axis] - from[axis] + 1))
                      .toArray());
          default -> c;
        };
    if (random.nextInt(3) == 0) {
      c = c.stride(random.ints(rank, 1, random.nextInt(4) == 0 ? 30 : 4).toArray());
    }
    int[] shape = n;
    if (random.nextInt(6) == 0 && Shapes.volume(full) < 3000) {
      mixes(kind, c, random, n, m);
      return;
    }
    if (channels > 0) {
      // The batch axis is mostly last, and the kernel's axes sometimes lie in another order.
      List<Integer> places = IntStream.rangeClosed(0, rank).boxed().collect(Collectors.toList());
      if (random.nextInt(3) == 0) {
        Collections.shuffle(places, random);
      }
      Axes axes = Axes.of(places.stream().limit(rank).mapToInt(i -> i).toArray());
      c = c.axes(axes.along());
      shape = axes.lift("signal", n, IntStream.rangeClosed(0, rank).map(i -> channels).toArray());
    }
    double[] odds = {0, 0, 0.003, 0.1};
    Grid<A> signal = kind.grid(random, odds[random.nextInt(4)], shape);
    Grid<A> kernel = kind.grid(random, odds[random.nextInt(4)], m);
    kind.check(c, signal, kernel);
    if (random.nextInt(3) == 0) {
      Convolution<A> chosen = c;
      List<Grid<A>> bank = List.of(kernel, kind.grid(random, 0, m));
      boolean several = random.nextBoolean();
      Function<Method, Plan<A>> plans =
          method ->
              several
                  ? chosen.method(method).bank(bank, signal.shape())
                  : chosen.method(method).plan(kernel, signal.shape());
      agreesOnViews(kind, plans, random, signal, kernel.size());
    }
    if (random.nextInt(3) == 0 && !kind.name().startsWith("2x2") && !kind.name().equals("bits")) {
      // Complex products of infinities do not associate.
      kind.checkFactors(
          c,
          kind.name().startsWith("complex") ? kind.grid(random, 0, shape) : signal,
          Arrays.stream(m).mapToObj(length -> kind.grid(random, 0, length).data()).toList());
    }
  }

  private static <A> void mixes(Kind<A> kind, Convolution<A> c, Random random, int[] n, int[] m) {
    int groups = random.nextInt(3) > 0 ? 1 : 1 + random.nextInt(random.nextBoolean() ? 3 : 20);
    int inputs = groups > 3 ? 1 : 1 + random.nextInt(3);
    int outputs = groups * (groups > 3 ? 1 : 1 + random.nextInt(random.nextBoolean() ? 3 : 20));
    Grid<A> signal =
        kind.grid(random, random.nextBoolean() ? 0 : 0.003, Shapes.append(n, groups * inputs));
    Grid<A> kernel =
        kind.grid(
            random,
            random.nextInt(4) > 0 ? 0 : 0.003,
            Shapes.append(Shapes.append(m, inputs), outputs));
    Function<Method, Plan<A>> plans = method -> c.method(method).mix(kernel, signal.shape());
    kind.check(plans, signal, Shapes.size(m) * inputs);
    agreesOnViews(kind, plans, random, signal, Shapes.size(m) * inputs);
  }

  /** Every method from one scrambled view into another, against the reference on plain arrays. */
  private static <A> void agreesOnViews(
      Kind<A> kind, Function<Method, Plan<A>> plans, Random random, Grid<A> signal, int taps) {
    kind.agree(
        method -> {
          Plan<A> plan = plans.apply(method);
          if (method == Method.REFERENCE) {
            return plan.apply(signal.data());
          }
          Scrambled<A> out =
              new Scrambled<>(kind, random, kind.grid(random, 0, plan.outputShape()));
          plan.apply(new Scrambled<>(kind, random, signal).view(), out.view());
          return out.readBack();
        },
        "on views",
        taps);
  }

  private static <A> void streams(Kind<A> kind, Random random, int n, int m) {
    Grid<A> signal = kind.grid(random, 0, n);
    Grid<A> kernel = kind.grid(random, 0, m);
    Grid<A> expected;
    try {
      expected = kind.convolution().apply(signal, kernel);
    } catch (ArithmeticException e) {
      assertThatThrownBy(() -> pieces(kind, random, signal, kernel))
          .isInstanceOf(ArithmeticException.class);
      return;
    }
    kind.compare(kind::name, pieces(kind, random, signal, kernel), expected.data(), kernel.size());
  }

  private static <A> A pieces(Kind<A> kind, Random random, Grid<A> signal, Grid<A> kernel) {
    Domain<A> domain = kind.convolution().domain();
    ConvolutionStream<A> stream = kind.convolution().stream(kernel);
    int n = signal.size();
    int length = n == 0 || kernel.size() == 0 ? 0 : n + kernel.size() - 1;
    A joined = domain.storage().allocateLike(signal.data(), length);
    for (int at = 0; at < n; ) {
      int count = Math.min(n - at, random.nextInt(1 << random.nextInt(11)));
      A chunk = domain.storage().allocateLike(signal.data(), count);
      domain.storage().move(signal.data(), at, 1, chunk, 0, count);
      domain
          .storage()
          .move(
              stream.push(chunk, count),
              0,
              1,
              joined,
              Math.min(at, length),
              Math.min(count, length));
      at += count;
    }
    domain
        .storage()
        .move(stream.finish(), 0, 1, joined, Math.min(n, length), Math.max(0, length - n));
    assertThatThrownBy(stream::finish).isInstanceOf(IllegalStateException.class);
    return joined;
  }
}
