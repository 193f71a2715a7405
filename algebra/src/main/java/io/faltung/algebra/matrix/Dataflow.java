package io.faltung.algebra.matrix;

import io.faltung.core.internal.Workers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Analyses of a control-flow graph, each the least solution of X = AX + B, found by a work list.
 */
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
    return needed(blocks, false);
  }

  /**
   * Returns, for each block, the variables whose values at its start can change nothing that
   * matters.
   */
  public static List<Set<String>> faint(List<Block> blocks) {
    return needed(blocks, true);
  }

  /**
   * Returns the live variables; or else those that are not, when an assignment to such a one reads
   * nothing.
   */
  private static List<Set<String>> needed(List<Block> blocks, boolean faint) {
    List<String> names = variables(blocks);
    BiFunction<Integer, BitSet, BitSet> transfer =
        (block, after) -> {
          BitSet needed = (BitSet) after.clone();
          List<Statement> statements = blocks.get(block).statements;
          for (int i = statements.size() - 1; i >= 0; i--) {
            String target = statements.get(i).target;
            boolean reads =
                !faint || target == null || needed.get(Collections.binarySearch(names, target));
            if (target != null) {
              needed.clear(Collections.binarySearch(names, target));
            }
            if (reads) {
              statements
                  .get(i)
                  .reads
                  .forEach(name -> needed.set(Collections.binarySearch(names, name)));
            }
          }
          return needed;
        };
    List<BitSet> ends =
        backward(blocks.size(), edges(blocks), block -> new BitSet(), Dataflow::union, transfer);
    return IntStream.range(0, blocks.size())
        .mapToObj(
            block -> {
              BitSet set = transfer.apply(block, ends.get(block));
              set.flip(0, faint ? names.size() : 0);
              return members(set, names);
            })
        .toList();
  }

  /**
   * An assignment.
   *
   * @param block the index of its block
   * @param statement its index there
   */
  public record Definition(int block, int statement) {}

  /** Returns, for each block, the assignments whose values may still be there at its start. */
  public static List<Set<Definition>> reaching(List<Block> blocks) {
    List<Definition> all = new ArrayList<>();
    Map<String, BitSet> ofVariable = new HashMap<>();
    List<Map<String, Integer>> last = new ArrayList<>();
    for (int block = 0; block < blocks.size(); block++) {
      last.add(new HashMap<>());
      for (int i = 0; i < blocks.get(block).statements.size(); i++) {
        String target = blocks.get(block).statements.get(i).target;
        if (target != null) {
          ofVariable.computeIfAbsent(target, name -> new BitSet()).set(all.size());
          last.get(block).put(target, all.size());
          all.add(new Definition(block, i));
        }
      }
    }
    return forward(
            blocks.size(),
            edges(blocks),
            block -> new BitSet(),
            Dataflow::union,
            (block, before) -> {
              BitSet after = (BitSet) before.clone();
              last.get(block)
                  .forEach(
                      (target, definition) -> {
                        after.andNot(ofVariable.get(target));
                        after.set(definition);
                      });
              return after;
            })
        .stream()
        .map(set -> members(set, all))
        .toList();
  }

  /**
   * Solves a forward problem, and returns the value at each node's start. It ends if the functions
   * are monotone and no value can rise for ever. Values are compared by {@code equals}, and the
   * functions must not change them.
   *
   * @param initial what holds at a node's start whatever comes before it: mostly the least value
   * @param join what holds where two paths meet
   * @param transfer gives the value at a node's end from that at its start
   */
  public static <T> List<T> forward(
      int nodes,
      List<Edge> edges,
      IntFunction<T> initial,
      BinaryOperator<T> join,
      BiFunction<Integer, T, T> transfer) {
    return solve(Adjacency.of(nodes, edges, false), initial, join, transfer);
  }

  /**
   * As {@link #forward}, against the edges: returns the value at each node's end, and the transfer
   * gives that at its start.
   */
  public static <T> List<T> backward(
      int nodes,
      List<Edge> edges,
      IntFunction<T> initial,
      BinaryOperator<T> join,
      BiFunction<Integer, T, T> transfer) {
    return solve(Adjacency.of(nodes, edges, true), initial, join, transfer);
  }

  private static <T> List<T> solve(
      Adjacency graph,
      IntFunction<T> initial,
      BinaryOperator<T> join,
      BiFunction<Integer, T, T> transfer) {
    int nodes = graph.next().length;
    int[] order = graph.reversePostorder(IntStream.range(0, nodes));
    int[] place = new int[nodes];
    IntStream.range(0, nodes).forEach(i -> place[order[i]] = i);
    List<T> values = new ArrayList<>(IntStream.range(0, nodes).mapToObj(initial).toList());
    BitSet pending = new BitSet();
    pending.set(0, nodes);
    for (int at = 0; !pending.isEmpty(); ) {
      Workers.checkInterrupt();
      at = pending.nextSetBit(at < pending.length() ? at : 0);
      pending.clear(at);
      T passed = transfer.apply(order[at], values.get(order[at]));
      for (int next : graph.next()[order[at]]) {
        T joined = join.apply(values.get(next), passed);
        if (!joined.equals(values.set(next, joined))) {
          pending.set(place[next]);
        }
      }
    }
    return Collections.unmodifiableList(values);
  }

  private static BitSet union(BitSet a, BitSet b) {
    BitSet union = (BitSet) a.clone();
    union.or(b);
    return union;
  }

  private static <T> Set<T> members(BitSet set, List<T> all) {
    return Collections.unmodifiableSet(
        new LinkedHashSet<>(set.stream().mapToObj(all::get).toList()));
  }

  private static List<Edge> edges(List<Block> blocks) {
    return IntStream.range(0, blocks.size())
        .boxed()
        .flatMap(block -> blocks.get(block).successors.stream().map(next -> new Edge(block, next)))
        .toList();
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
