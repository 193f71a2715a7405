package io.faltung.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.faltung.algebra.matrix.Automata;
import io.faltung.algebra.matrix.Dataflow;
import io.faltung.algebra.matrix.Edge;
import io.faltung.algebra.matrix.Graphs;
import io.faltung.algebra.matrix.Matrix;
import io.faltung.core.Modular;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClosuresTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private static Matrix<Double> two(Semiring<Double> s, double... entries) {
    return Matrix.of(s, 2, 2, (i, j) -> entries[2 * i + j]);
  }

  @Test
  void aFieldPivots() {
    for (double corner : new double[] {1, 0.7 + 0.2 + 0.1}) {
      assertThat(
              two(Semirings.reals(), corner, 1, 1, 0).closure().toLists().stream()
                  .flatMap(List::stream)
                  .mapToDouble(x -> x)
                  .toArray())
          .containsExactly(new double[] {-1, -1, -1, 0}, within(1e-14));
    }
    Random random = new Random(1);
    for (Modular ring : List.of(new Modular(2), new Modular(6), new Modular(7))) {
      for (int round = 0; round < 200; round++) {
        Matrix<Long> a = Matrix.of(ring, 2, 2, (i, j) -> random.nextLong(ring.modulus()));
        long determinant = (1 - a.get(0, 0)) * (1 - a.get(1, 1)) - a.get(0, 1) * a.get(1, 0);
        if (Samples.z(determinant).gcd(Samples.z(ring.modulus())).equals(BigInteger.ONE)) {
          assertThat(a.times(a.closure()).plus(Matrix.identity(ring, 2))).isEqualTo(a.closure());
        } else {
          assertThatThrownBy(a::closure).isInstanceOf(ArithmeticException.class);
        }
      }
    }
  }

  @Test
  void zeroAbsorbsInfinity() {
    Matrix<Double> absorbing = two(Semirings.reals(), 0.5, 0.5, 0, 1);
    assertThat(absorbing.closure()).isEqualTo(two(Semirings.reals(), 2, INF, 0, INF));
    assertThat(absorbing.solve(two(Semirings.reals(), 1, 0, 0, 0)))
        .isEqualTo(two(Semirings.reals(), 2, 0, 0, 0));
    Matrix<Double> logs = two(Semirings.logSum(), Math.log(0.5), Math.log(0.5), -INF, 0).closure();
    assertThat(List.of(logs.get(0, 1), logs.get(1, 0), logs.get(1, 1)))
        .containsExactly(INF, -INF, INF);
    assertThat(logs.get(0, 0)).isCloseTo(Math.log(2), within(1e-15));
    assertThat(Matrix.of(Count.semiring(), 2, 2, (i, j) -> Count.of(j * 3L)).closure())
        .hasToString("[[1, ∞], [0, ∞]]");
  }

  @Test
  void theCheapestStateGoesFirst() {
    List<Automata.Transition> moves =
        IntStream.range(0, 34)
            .mapToObj(i -> new Automata.Transition(i / 2, String.valueOf(i % 2), i % 17))
            .toList();
    String regex = Automata.toExpression(17, moves, 0, Set.of(0)).toRegex();
    assertThat(regex.chars().filter(Character::isDigit).count()).isLessThan(5000);
    Pattern multiples = Pattern.compile(regex);
    IntStream.range(0, 300)
        .forEach(
            n ->
                assertThat(multiples.matcher(Integer.toBinaryString(n)).matches())
                    .isEqualTo(n % 17 == 0));
  }

  @Test
  void dominatorsAreTheNodesWithoutWhichOneIsNotReached() {
    Random random = new Random(2);
    for (int round = 0; round < 50; round++) {
      List<Edge> edges =
          Stream.generate(() -> new Edge(random.nextInt(12), random.nextInt(12)))
              .limit(22)
              .toList();
      List<Set<Integer>> dominators = Graphs.dominators(12, edges, 0);
      IntFunction<List<Boolean>> reached =
          without ->
              Dataflow.forward(
                  12,
                  edges,
                  node -> node == 0,
                  Boolean::logicalOr,
                  (node, in) -> in && node != without);
      for (int node = 0; node < 12; node++) {
        int own = node;
        assertThat(dominators.get(node))
            .containsExactlyElementsOf(
                IntStream.range(0, 12)
                    .filter(
                        other ->
                            reached.apply(-1).get(own)
                                && (other == own || !reached.apply(other).get(own)))
                    .boxed()
                    .toList());
      }
    }
    assertThat(
            Graphs.immediateDominators(
                200_000, IntStream.range(1, 200_000).mapToObj(i -> new Edge(i - 1, i)).toList(), 0))
        .endsWith(199_998);
  }

  @Test
  void definitionsReachRoundALoop() {
    Dataflow.Statement x = new Dataflow.Statement("x", Set.of());
    List<Dataflow.Block> blocks =
        List.of(
            new Dataflow.Block(List.of(x, x), Set.of(1)),
            new Dataflow.Block(List.of(), Set.of(2)),
            new Dataflow.Block(List.of(x), Set.of(1)));
    assertThat(Dataflow.reaching(blocks).get(1))
        .containsExactly(new Dataflow.Definition(0, 1), new Dataflow.Definition(2, 0));
  }
}
