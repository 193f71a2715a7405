package io.faltung.algebra.language;

import io.faltung.algebra.internal.Components;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a chart needs to know of an expression before it reads anything. Nodes go by their numbers.
 */
final class Network<W> {
  /** Stands for the symbol after the last. */
  static final Object END = new Object();

  final Semiring<W> s;
  final List<Syntax<W>> nodes;
  final int root;
  final int[][] parts;

  /**
   * Each node's place in an order in which a node comes after those that can match all that it
   * does.
   */
  final int[] rank;

  /** Whether a node can come back to itself so. Those of one cycle share their rank. */
  final BitSet cyclic = new BitSet();

  private final int[][] wholes;
  private final int[] symbols;
  private final BitSet nullable = new BitSet();
  private final List<W> empties;
  private final Map<BitSet, Outlook> outlooks = new ConcurrentHashMap<>();

  /** The nodes that can start with some symbol, and those that it can follow. */
  record Outlook(BitSet starts, BitSet follows) {}

  Network(Semiring<W> s, Syntax<W> expression) {
    this.s = s;
    nodes = expression.nodes();
    Map<Syntax<W>, Integer> numbers = new HashMap<>();
    nodes.forEach(node -> numbers.put(node, numbers.size()));
    root = Objects.requireNonNull(numbers.get(expression));
    parts =
        nodes.stream()
            .map(node -> node.parts().stream().mapToInt(numbers::get).toArray())
            .toArray(int[][]::new);
    List<List<Integer>> users =
        nodes.stream().<List<Integer>>map(node -> new ArrayList<>()).toList();
    all().forEach(node -> Arrays.stream(parts[node]).forEach(part -> users.get(part).add(node)));
    wholes =
        users.stream()
            .map(list -> list.stream().mapToInt(Integer::intValue).toArray())
            .toArray(int[][]::new);
    symbols = all().filter(node -> nodes.get(node) instanceof Syntax.Symbol).toArray();
    spread(
        nullable,
        all().filter(this::mayBeEmpty),
        node -> Arrays.stream(wholes[node]).filter(this::mayBeEmpty));
    empties = new ArrayList<>(Collections.nCopies(nodes.size(), s.zero()));
    Components.of(
            all()
                .mapToObj(
                    node ->
                        Arrays.stream(parts[node])
                            .filter(part -> nullable.get(node) && nullable.get(part))
                            .toArray())
                .toArray(int[][]::new))
        .forEach(this::weighEmpty);
    rank = new int[nodes.size()];
    int[][] units = all().mapToObj(this::units).toArray(int[][]::new);
    List<int[]> components = Components.of(units);
    for (int i = 0; i < components.size(); i++) {
      for (int node : components.get(i)) {
        rank[node] = i;
        cyclic.set(
            node,
            components.get(i).length > 1
                || Arrays.stream(units[node]).anyMatch(part -> part == node));
      }
    }
  }

  private IntStream all() {
    return IntStream.range(0, nodes.size());
  }

  boolean is(int node, Syntax.Operator operator) {
    return nodes.get(node) instanceof Syntax.Binary<W> pair && pair.operator == operator;
  }

  W empty(int node) {
    return empties.get(node);
  }

  private boolean mayBeEmpty(int node) {
    Syntax<W> syntax = nodes.get(node);
    if (syntax instanceof Syntax.Constant<W> constant) {
      return !s.isZero(constant.weight);
    }
    if (syntax instanceof Syntax.Repeat<W> repeat && !repeat.atLeastOnce()) {
      return true;
    }
    IntStream own = Arrays.stream(parts[node]);
    return parts[node].length < 2 || is(node, Syntax.Operator.UNION)
        ? own.anyMatch(nullable::get)
        : own.allMatch(nullable::get);
  }

  /** Returns the parts that can match all that a node does. */
  private int[] units(int node) {
    return !is(node, Syntax.Operator.CONCATENATION)
        ? parts[node]
        : IntStream.range(0, 2)
            .filter(side -> nullable.get(parts[node][1 - side]))
            .map(side -> parts[node][side])
            .toArray();
  }

  /** Adds some nodes to a set, and all that they lead to. */
  private static void spread(BitSet set, IntStream first, IntFunction<IntStream> next) {
    Deque<Integer> pending = first.boxed().collect(Collectors.toCollection(ArrayDeque::new));
    while (!pending.isEmpty()) {
      int node = pending.pop();
      if (!set.get(node)) {
        set.set(node);
        next.apply(node).forEach(pending::push);
      }
    }
  }

  private void weighEmpty(int[] component) {
    Workers.checkInterrupt();
    List<Integer> members = Arrays.stream(component).boxed().toList();
    if (component.length == 1) {
      empties.set(
          component[0], nullable.get(component[0]) ? empty(component[0], this::empty) : s.zero());
      return;
    }
    List<W> values =
        Cycle.solve(
            s,
            members.stream().map(nodes::get).toList(),
            cycle -> {
              IntFunction<W> sofar =
                  node -> members.contains(node) ? cycle.value(members.indexOf(node)) : empty(node);
              for (int i = 0; i < component.length; i++) {
                int[] own = parts[component[i]];
                if (nodes.get(component[i]) instanceof Syntax.Repeat) {
                  cycle.add(i, empty(component[i], sofar));
                } else if (own.length == 1 || is(component[i], Syntax.Operator.UNION)) {
                  for (int part : own) {
                    if (members.contains(part)) {
                      cycle.add(i, s.one(), members.indexOf(part), s.one());
                    } else {
                      cycle.add(i, empty(part));
                    }
                  }
                } else if (members.contains(own[1])) {
                  cycle.add(i, sofar.apply(own[0]), members.indexOf(own[1]), s.one());
                } else {
                  cycle.add(i, s.one(), members.indexOf(own[0]), empty(own[1]));
                }
              }
            });
    IntStream.range(0, component.length).forEach(i -> empties.set(component[i], values.get(i)));
  }

  private W empty(int node, IntFunction<W> ofPart) {
    return nodes
        .get(node)
        .empty(s, part -> ofPart.apply(parts[node][nodes.get(node).parts().indexOf(part)]));
  }

  /** Returns what can go on before a symbol, or before {@link #END}. */
  @SuppressWarnings("ReferenceEquality")
  Outlook outlook(Object symbol) {
    BitSet passed = new BitSet();
    passed.set(symbols.length, symbol == END);
    for (int i = 0; i < symbols.length && symbol != END; i++) {
      if (((Syntax.Symbol<W>) nodes.get(symbols[i])).test.test(symbol)) {
        passed.set(i);
      }
    }
    if (outlooks.size() > 1024) {
      outlooks.clear();
    }
    return outlooks.computeIfAbsent(passed, this::survey);
  }

  private Outlook survey(BitSet passed) {
    BitSet starts = new BitSet();
    spread(
        starts,
        passed.stream().filter(i -> i < symbols.length).map(i -> symbols[i]),
        node ->
            Arrays.stream(wholes[node])
                .filter(
                    whole ->
                        !is(whole, Syntax.Operator.CONCATENATION)
                            || parts[whole][0] == node
                            || nullable.get(parts[whole][0])));
    BitSet follows = new BitSet();
    IntStream before =
        starts.stream()
            .flatMap(
                node ->
                    Arrays.stream(wholes[node])
                        .filter(
                            whole ->
                                nodes.get(whole) instanceof Syntax.Repeat
                                    || (is(whole, Syntax.Operator.CONCATENATION)
                                        && parts[whole][1] == node))
                        .map(whole -> parts[whole][0]));
    spread(
        follows,
        passed.get(symbols.length) ? IntStream.of(root) : before,
        node ->
            is(node, Syntax.Operator.CONCATENATION) && !nullable.get(parts[node][1])
                ? IntStream.of(parts[node][1])
                : Arrays.stream(parts[node]));
    return new Outlook(starts, follows);
  }
}
