package io.faltung.algebra.language;

import io.faltung.algebra.internal.Structures;
import io.faltung.core.Semiring;
import io.faltung.core.Semirings;
import io.faltung.core.StarSemiring;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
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

  private final Language<W> language;
  private final Semiring<W> s;
  private final Derivative<W> start;
  private final Map<Derivative<W>, Node<W>> nodes = new HashMap<>();
  private volatile Node<W> root;
  private int size;

  private static final class Node<W> {
    final Derivative<W> state;

    /** Worked out when a string first ends here. */
    volatile @Nullable W weight;

    /**
     * Read without the lock: a node's fields are final, so a thread sees it whole or not at all.
     */
    @SuppressWarnings("unchecked")
    final @Nullable Node<W>[] ascii = (Node<W>[]) new Node<?>[ASCII];

    final Map<Object, Node<W>> others = new ConcurrentHashMap<>();

    Node(Derivative<W> state) {
      this.state = state;
    }
  }

  Trie(Language<W> language, Semiring<W> s, Derivative<W> start) {
    this.language = language;
    this.s = s;
    this.start = start;
    root = new Node<>(start);
  }

  /** Returns the trie in which one string has a weight, and all others zero. */
  public static <W> Trie<W> single(Semiring<W> weights, String text, W weight) {
    return Language.of(weights, text).scale(weight).trie();
  }

  /** Returns tries under union, concatenation and star. */
  public static <W> StarSemiring<Trie<W>> semiring(Semiring<W> weights) {
    return new Structures<Trie<W>>(
            List.of("tries", weights),
            Language.none(weights).trie(),
            Language.of(weights, "").trie(),
            Trie::plus,
            Trie::times)
        .withStar(Trie::star);
  }

  /** Returns the language that this matches. */
  public Language<W> language() {
    return language;
  }

  /** Returns the union, in which weights add. Like every new trie, it starts with an empty memo. */
  public Trie<W> plus(Trie<W> other) {
    return language.plus(other.language).trie();
  }

  /** Returns the concatenation, which is convolution over strings. */
  public Trie<W> times(Trie<W> other) {
    return language.times(other.language).trie();
  }

  /** Returns any number of repetitions. */
  public Trie<W> star() {
    return language.star().trie();
  }

  /** Returns each weight multiplied by a factor on its left. */
  public Trie<W> scale(W factor) {
    return language.scale(factor).trie();
  }

  /** Returns the same over other weights, as {@link Language#map} does. */
  public <V> Trie<V> map(Semiring<V> weights, Function<? super W, ? extends V> function) {
    return language.<V>map(weights, function).trie();
  }

  /** Returns the weight at the root, that of the empty string: the comonad's {@code coreturn}. */
  public W root() {
    return weightAt(root);
  }

  /** Returns the subtree under a prefix: the comonad's {@code cojoin}, at that prefix. */
  public Trie<W> derivative(CharSequence prefix) {
    return language.derivative(prefix).trie();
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
    return weightAt(node);
  }

  /** Returns the weight of a whole list of tokens. */
  public W weightOfTokens(List<?> tokens) {
    Node<W> node = root;
    for (Object token : tokens) {
      Node<W> next = isAscii(token) ? node.ascii[(Integer) token] : node.others.get(token);
      node = next != null ? next : grow(node, token);
    }
    return weightAt(node);
  }

  private static boolean isAscii(Object token) {
    return token instanceof Integer code && code >= 0 && code < ASCII;
  }

  private W weightAt(Node<W> node) {
    W known = node.weight;
    if (known == null) {
      synchronized (this) {
        known = node.state.empty();
      }
      node.weight = known;
    }
    return known;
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
    return weight instanceof Boolean member && s.equals(Semirings.booleans())
        ? member
        : !s.isZero(weight);
  }

  /** Returns the number of prefixes' derivatives that are remembered now. */
  public synchronized int size() {
    return nodes.size();
  }

  private synchronized Node<W> grow(Node<W> from, Object symbol) {
    Derivative<W> state = from.state.after(symbol);
    if (size >= CAPACITY) {
      nodes.clear();
      size = 0;
      root = new Node<>(start);
    }
    size += nodes.containsKey(state) ? isAscii(symbol) ? 0 : 1 : 2 + state.size();
    Node<W> node = nodes.computeIfAbsent(state, Node::new);
    if (isAscii(symbol)) {
      from.ascii[(Integer) symbol] = node;
    } else {
      from.others.put(symbol, node);
    }
    return node;
  }
}
