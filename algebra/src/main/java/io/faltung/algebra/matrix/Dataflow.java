package io.faltung.algebra.matrix;

import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.StarSemiring;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Backward analyses of a control-flow graph, each the solution of X = AX + B. */
public final class Dataflow {
  private Dataflow() {}

  /**
   * One statement.
   *
   * @param target the variable assigned; null for a test, a return or an output, which always
   *     matters
   * @param reads the variables read
   */
  public record Statement(@Nullable String target, Set<String> reads) {}

  /**
   * Statements that run in order.
   *
   * @param statements what the block does
   * @param successors the indices of the blocks that may follow
   */
  public record Block(List<Statement> statements, Set<Integer> successors) {}

  /**
   * Returns, for each block, the variables that may be read after its start before they are
   * assigned.
   */
  public static List<Set<String>> live(List<Block> blocks) {
    List<String> names = variables(blocks);
    BigInteger all = BigInteger.ONE.shiftLeft(names.size()).subtract(BigInteger.ONE);
    List<BigInteger> kept = new ArrayList<>();
    List<BigInteger> used = new ArrayList<>();
    for (Block block : blocks) {
      BigInteger unassigned = all;
      BigInteger read = BigInteger.ZERO;
      for (Statement statement : block.statements) {
        for (String name : statement.reads) {
          read = read.or(unassigned.and(BigInteger.ONE.shiftLeft(names.indexOf(name))));
        }
        unassigned =
            statement.target == null
                ? unassigned
                : unassigned.clearBit(names.indexOf(statement.target));
      }
      kept.add(unassigned);
      used.add(read);
    }
    return solve(Sets.within(all), blocks, kept, used).stream()
        .map(set -> Sets.members(set, names::get))
        .toList();
  }

  /**
   * Returns, for each block, the variables whose values at its start can change nothing that
   * matters.
   */
  public static List<Set<String>> faint(List<Block> blocks) {
    List<String> names = variables(blocks);
    // A transfer function is a matrix of bits, from what matters after to what matters before. One
    // more
    // index stands for the program's effects, which always matter.
    int effects = names.size();
    StarSemiring<Matrix<Boolean>> functions = Matrix.semiring(Semirings.booleans(), effects + 1);
    List<Matrix<Boolean>> transfers =
        blocks.stream()
            .map(
                block ->
                    block.statements.stream()
                        .map(
                            statement -> {
                              int target =
                                  statement.target == null
                                      ? effects
                                      : names.indexOf(statement.target);
                              return Matrix.of(
                                  Semirings.booleans(),
                                  effects + 1,
                                  effects + 1,
                                  (before, after) ->
                                      after != target || before == effects
                                          ? before == after
                                          : statement.reads.contains(names.get(before)));
                            })
                        .reduce(functions.one(), functions::times))
            .toList();
    return solve(functions, blocks, transfers, transfers).stream()
        .map(
            whole ->
                IntStream.range(0, effects)
                    .filter(v -> !whole.get(v, effects))
                    .mapToObj(names::get)
                    .collect(Collectors.toUnmodifiableSet()))
        .toList();
  }

  private static <T> List<T> solve(
      Semiring<T> s, List<Block> blocks, List<T> factors, List<T> constants) {
    blocks.forEach(
        block -> block.successors.forEach(next -> Objects.checkIndex(next, blocks.size())));
    return Matrix.of(
            s,
            blocks.size(),
            blocks.size(),
            (i, j) -> blocks.get(i).successors.contains(j) ? factors.get(i) : s.zero())
        .closure()
        .times(constants);
  }

  private static List<String> variables(List<Block> blocks) {
    return blocks.stream()
        .flatMap(block -> block.statements.stream())
        .flatMap(
            statement ->
                Stream.concat(Stream.ofNullable(statement.target), statement.reads.stream()))
        .distinct()
        .sorted()
        .toList();
  }
}
