package io.faltung.algebra;

import static io.faltung.algebra.Samples.disguised;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.algebra.language.Language;
import io.faltung.algebra.matrix.Automata;
import io.faltung.algebra.matrix.Dataflow;
import io.faltung.algebra.matrix.Graphs;
import io.faltung.algebra.matrix.Matrix;
import io.faltung.algebra.matrix.Routes;
import io.faltung.algebra.matrix.Systems;
import io.faltung.algebra.matrix.TimedEventGraph;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private final Random random = new Random(1);

  /**
   * Compares the primitive kernels with the generic form, and that with the closure's own equation.
   */
  private <T> void agree(Semiring<T> s, int n, Supplier<T> value) {
    Matrix<T> fast = Matrix.of(s, n, n, (i, j) -> value.get());
    Matrix<T> plain = Matrix.of(disguised(s), n, n, fast::get);
    assertThat(fast.power(2).toLists().equals(plain.power(2).toLists())).isTrue();
    assertThat(fast.closure().toLists().equals(plain.closure().toLists())).isTrue();
    assertThat(
            fast.threads(1)
                .closure()
                .equals(Matrix.identity(s, n).plus(fast.times(fast.closure()))))
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, 17, 65, 200})
  void kernelsAgreeWithTheGenericClosure(int n) {
    agree(Semirings.minPlus(), n, () -> random.nextInt(n) < 2 ? random.nextInt(-2, 50) : INF);
    agree(Semirings.minPlus(), n, () -> (double) random.nextInt(50));
    agree(Semirings.maxPlus(), n, () -> random.nextInt(n) < 1 ? random.nextInt(-50, 9) : -INF);
    agree(Semirings.maxMin(), n, () -> random.nextInt(n) < 2 ? random.nextDouble() : -INF);
    agree(Semirings.booleans(), n, () -> random.nextInt(n) < 1);
    Matrix<Double> a = Matrix.of(Semirings.reals(), n, n, (i, j) -> random.nextDouble() / (n + 1));
    Matrix<Double> b = Matrix.of(Semirings.reals(), n, 1, (i, j) -> random.nextDouble());
    Matrix<Double> x = a.solve(b);
    Matrix<Double> again =
        Matrix.of(disguised(Semirings.reals()), n, n, a::get)
            .times(Matrix.of(disguised(Semirings.reals()), n, 1, x::get));
    IntStream.range(0, n)
        .forEach(
            i -> assertThat(again.get(i, 0) + b.get(i, 0)).isCloseTo(x.get(i, 0), within(1e-12)));
  }

  @Test
  void nanSpreadsButZeroAbsorbsIt() {
    Matrix<Double> a =
        Matrix.of(Semirings.minPlus(), List.of(List.of(Double.NaN, 1.0), List.of(INF, 2.0)));
    assertThat(a.power(2).toLists())
        .isEqualTo(List.of(List.of(Double.NaN, Double.NaN), List.of(INF, 4.0)));
  }

  @Test
  void wideBitMatricesAgreeWithASearch() {
    int n = 1100;
    boolean[][] edges = new boolean[n][n];
    IntStream.range(0, 3 * n / 2).forEach(e -> edges[random.nextInt(n)][random.nextInt(n)] = true);
    Matrix<Boolean> reach = Graphs.reachability(edges);
    assertThat(reach.times(reach).equals(reach)).isTrue();
    for (int from = 0; from < n; from += 9) {
      Set<Integer> seen = new HashSet<>(Set.of(from));
      for (Deque<Integer> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
        int node = open.pop();
        IntStream.range(0, n).filter(to -> edges[node][to] && seen.add(to)).forEach(open::push);
      }
      assertThat(reach.toLists().get(from))
          .isEqualTo(IntStream.range(0, n).mapToObj(seen::contains).toList());
      from += 200;
    }
  }

  @Test
  void routesComeWithTheirNodes() {
    Routes shortest =
        Routes.shortest(
            new double[][] {
              {INF, 1, 5, INF}, {INF, INF, 2, INF}, {-3, INF, INF, 1}, {INF, INF, INF, INF}
            });
    assertThat(shortest.value(0, 3)).isEqualTo(4);
    assertThat(shortest.route(0, 3)).contains(List.of(0, 1, 2, 3));
    assertThat(shortest.route(1, 1)).contains(List.of(1));
    assertThat(shortest.route(3, 0)).isEmpty();
    Routes negative =
        Routes.shortest(new double[][] {{INF, 1, INF}, {INF, -1, INF}, {INF, INF, INF}});
    assertThat(List.of(negative.value(0, 1), negative.value(0, 0), negative.value(0, 2)))
        .containsExactly(-INF, 0.0, INF);
    assertThat(negative.route(0, 1)).isEmpty();
    double[][] dag = {{-INF, 4, 5}, {-INF, -INF, 3}, {-INF, -INF, -INF}};
    assertThat(Routes.longest(dag).route(0, 2)).contains(List.of(0, 1, 2));
    assertThat(Routes.widest(dag).route(0, 2)).contains(List.of(0, 2));
    assertThat(Routes.longest(new double[][] {{1}}).value(0, 0)).isEqualTo(INF);
    Routes reliable = Routes.mostReliable(new double[][] {{0, 0.9, 0.8}, {0, 0, 0.9}, {0, 0, 0}});
    assertThat(reliable.value(0, 2)).isCloseTo(0.81, within(1e-15));
    assertThat(reliable.route(0, 2)).contains(List.of(0, 1, 2));
    assertThatThrownBy(() -> Routes.shortest(new double[2][3])).hasMessageContaining("2 × 3");
  }

  @Test
  void dominatorsOfADiamond() {
    boolean[][] edges = new boolean[6][6];
    Stream.of("01", "02", "13", "23", "34", "41", "54")
        .forEach(e -> edges[e.charAt(0) - '0'][e.charAt(1) - '0'] = true);
    assertThat(Graphs.dominators(edges, 0))
        .containsExactly(
            Set.of(0), Set.of(0, 1), Set.of(0, 2), Set.of(0, 3), Set.of(0, 3, 4), Set.of());
  }

  @Test
  void anAutomatonForMultiplesOfThreeBecomesAPattern() {
    List<Automata.Transition> moves =
        IntStream.range(0, 6)
            .mapToObj(i -> new Automata.Transition(i / 2, i % 2 == 0 ? "." : "1", i % 3))
            .toList();
    String regex = Automata.toExpression(3, moves, 0, Set.of(0)).toRegex();
    for (int n = 0; n < 200; n++) {
      String text = Integer.toBinaryString(n).replace('0', '.');
      assertThat(text.matches(regex))
          .isEqualTo(Language.parse(Semirings.booleans(), regex).matches(text))
          .isEqualTo(n % 3 == 0);
    }
    assertThat("".matches(Automata.toExpression(3, moves, 0, Set.of()).toRegex())).isFalse();
  }

  @Test
  void aCounterThatNothingReadsIsLiveButFaint() {
    List<Dataflow.Block> program =
        List.of(
            new Dataflow.Block(
                List.of(
                    new Dataflow.Statement("x", Set.of()), new Dataflow.Statement("z", Set.of())),
                Set.of(1)),
            new Dataflow.Block(
                List.of(new Dataflow.Statement(null, Set.of("x", "y"))), Set.of(2, 3)),
            new Dataflow.Block(
                List.of(
                    new Dataflow.Statement("x", Set.of("x")),
                    new Dataflow.Statement("z", Set.of("z"))),
                Set.of(1)),
            new Dataflow.Block(List.of(new Dataflow.Statement(null, Set.of("x"))), Set.of()));
    assertThat(Dataflow.live(program))
        .containsExactly(Set.of("y"), Set.of("x", "y", "z"), Set.of("x", "y", "z"), Set.of("x"));
    assertThat(Dataflow.faint(program))
        .containsExactly(Set.of("x", "z"), Set.of("z"), Set.of("z"), Set.of("y", "z"));
  }

  @Test
  void theLastTransitionFiresThreeTimes() {
    TimedEventGraph graph =
        new TimedEventGraph(
            4,
            List.of(
                new TimedEventGraph.Place(0, 1, 1, 0),
                new TimedEventGraph.Place(1, 0, 1, 1),
                new TimedEventGraph.Place(TimedEventGraph.NO_SOURCE, 2, 0, 3),
                new TimedEventGraph.Place(1, 2, 0, 0),
                new TimedEventGraph.Place(2, 3, 3, 0)));
    assertThat(graph.firings(3, 10)).containsExactly(4.0, 6.0, 8.0);
    assertThat(graph.firings(0, 4)).containsExactly(0.0, 2.0, 4.0, 6.0);
    assertThat(new TimedEventGraph(1, List.of(new TimedEventGraph.Place(0, 0, 0, 0))).firings(0, 5))
        .isEmpty();
  }

  @Test
  void threeKindsOfSystemStepAlike() {
    List<Boolean> start = List.of(true, false, false);
    assertThat(Systems.deterministic(3, i -> (i + 1) % 3).power(5).times(start))
        .containsExactly(false, false, true);
    assertThat(Systems.nondeterministic(3, i -> Set.of(1, 2)).times(start))
        .containsExactly(false, true, true);
    assertThat(
            Systems.stochastic(2, i -> i == 0 ? Map.of(0, 0.5, 1, 0.5) : Map.of(1, 1.0))
                .power(2)
                .times(List.of(1.0, 0.0)))
        .containsExactly(0.25, 0.75);
    assertThatThrownBy(() -> Systems.stochastic(1, i -> Map.of(0, 0.5)))
        .hasMessageContaining("no distribution");
  }
}
