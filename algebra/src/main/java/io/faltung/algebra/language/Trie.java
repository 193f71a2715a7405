package io.faltung.algebra.language;

import io.faltung.core.Semirings;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A language as a tree of its prefixes, grown as strings are matched. Prefixes with the same
 * derivative share a node, so a regular language over booleans becomes a finite automaton. When the
 * memo is full it starts again, so memory stays bounded. Safe to share between threads.
 *
 * @param <W> the weights
 */
public final class Trie<W> {
  /** What the memo may hold, counting each node, term and edge beyond ASCII as one. */
  private static final int CAPACITY = 1 << 15;

  private static final int ASCII = 128;

  private final State<W> start;
  private final Map<State<W>, Node<W>> nodes = new HashMap<>();
  private volatile Node<W> root;
  private int size;

  private static final class Node<W> {
    final State<W> state;
    final W weight;

    /**
     * Read without the lock: a node's fields are final, so a thread sees it whole or not at all.
     */
    @SuppressWarnings("unchecked")
    final @Nullable Node<W>[] ascii = (Node<W>[]) new Node<?>[ASCII];

    final Map<Integer, Node<W>> others = new ConcurrentHashMap<>();

    Node(State<W> state) {
      this.state = state;
      weight = state.empty();
    }
  }

  Trie(State<W> start) {
    this.start = start;
    root = new Node<>(start);
  }

  /** Returns the weight of a whole string. */
  @SuppressWarnings("ReferenceEquality")
  public W weight(CharSequence text) {
    Node<W> node = root;
    // Loops over an array stay tight, whatever kinds of string the JIT has seen in charAt.
    char[] chars = text.toString().toCharArray();
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      Node<W> next = c < ASCII ? node.ascii[c] : null;
      if (next == node) {
        i = endOfLoop(node, chars, i + 1) - 1;
      } else if (next == null) {
        int symbol = Character.codePointAt(chars, i);
        i += Character.charCount(symbol) - 1;
        next = node.others.get(symbol);
        node = next != null ? next : grow(node, symbol);
      } else {
        node = next;
      }
    }
    return node.weight;
  }

  /** While a node leads to itself, no load waits for the one before. */
  @SuppressWarnings("ReferenceEquality")
  private static int endOfLoop(Node<?> node, char[] chars, int from) {
    @Nullable Node<?>[] edges = node.ascii;
    int i = from;
    while (i < chars.length && chars[i] == chars[from - 1]) {
      i++;
    }
    while (i < chars.length && chars[i] < edges.length && edges[chars[i]] == node) {
      i++;
    }
    return i;
  }

  /** Tells whether a string's weight is not zero. */
  public boolean matches(CharSequence text) {
    W weight = weight(text);
    return weight instanceof Boolean member && start.s().equals(Semirings.booleans())
        ? member
        : !start.s().isZero(weight);
  }

  /** Returns the number of prefixes' derivatives that are remembered now. */
  public synchronized int size() {
    return nodes.size();
  }

  private synchronized Node<W> grow(Node<W> from, int symbol) {
    State<W> state = from.state.derivative(symbol);
    if (size >= CAPACITY) {
      nodes.clear();
      size = 0;
      root = new Node<>(start);
    }
    size += nodes.containsKey(state) ? symbol / ASCII == 0 ? 0 : 1 : 2 + state.terms().size();
    Node<W> node = nodes.computeIfAbsent(state, Node::new);
    if (symbol < ASCII) {
      from.ascii[symbol] = node;
    } else {
      from.others.put(symbol, node);
    }
    return node;
  }
}
