package io.faltung.algebra.language;

import io.faltung.algebra.internal.Needs;
import io.faltung.core.Semiring;
import io.faltung.core.internal.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * One step of Earley's algorithm: ends the matches that the last symbol ends, and starts those that
 * the next one can start. Looking at the next symbol before ending anything keeps recursion on the
 * right linear.
 */
final class Step<W> {
  private final Network<W> network;
  private final Semiring<W> s;
  private final long place;
  private final Network.Outlook outlook;
  private final Queue<Call<W>> ending = new PriorityQueue<>();
  private final Map<Integer, Call<W>> started = new HashMap<>();
  private final List<Call<W>> fresh = new ArrayList<>();

  /** The weight of the whole text so far. */
  W total;

  Step(Network<W> network, long place, Object next) {
    this.network = network;
    this.place = place;
    s = network.s;
    outlook = network.outlook(next);
    total = s.zero();
  }

  /** Ends the symbols that have just been read, and all that they end. */
  void end(List<Call<W>> read) {
    List<Call<W>> cycle = new ArrayList<>();
    try {
      read.forEach(call -> add(call, s.one(), Call.Role.LAST));
      while (!ending.isEmpty()) {
        Workers.checkInterrupt();
        if (network.cyclic.get(ending.element().node)) {
          endCycle(cycle);
          continue;
        }
        Call<W> call = ending.remove();
        W weight = matched(call);
        clear(call);
        end(call, weight, false);
      }
    } finally {
      // A trie goes on from the same calls after a failure.
      ending.forEach(Step::clear);
      cycle.forEach(Step::clear);
    }
  }

  private static void clear(Call<?> call) {
    call.weight = null;
    call.second = null;
    call.queued = false;
  }

  private W orZero(@Nullable W weight) {
    return weight == null ? s.zero() : weight;
  }

  private W matched(Call<W> call) {
    return network.is(call.node, Syntax.Operator.INTERSECTION)
        ? Syntax.product(s, orZero(call.weight), orZero(call.second))
        : orZero(call.weight);
  }

  private void add(Call<W> call, W weight, Call.Role role) {
    // A repetition also ends before its next round.
    boolean goesOn =
        outlook.follows().get(call.node)
            || (outlook.starts().get(call.node)
                && network.nodes.get(call.node) instanceof Syntax.Repeat);
    if (!goesOn || s.isZero(weight)) {
      return;
    }
    if (role == Call.Role.SECOND) {
      call.second = call.second == null ? weight : s.plus(call.second, weight);
    } else {
      call.weight = call.weight == null ? weight : s.plus(call.weight, weight);
    }
    if (!call.queued) {
      call.queued = true;
      ending.add(call);
    }
  }

  /** Returns the weight of the nothing with which a whole ends after one of its parts. */
  private W after(Call.Link<W> link) {
    int whole = link.whole().node;
    if (link.role() == Call.Role.FIRST) {
      return network.empty(network.parts[whole][1]);
    }
    return network.nodes.get(whole) instanceof Syntax.Repeat
        ? Needs.star(s, network.empty(network.parts[whole][0]))
        : s.one();
  }

  private W through(Call.Link<W> link, W weight) {
    return Syntax.product(s, s.times(link.before(), weight), after(link));
  }

  private void end(Call<W> call, W weight, boolean inCycle) {
    if (s.isZero(weight)) {
      return;
    }
    if (call.node == network.root && call.origin == 0) {
      total = weight;
    }
    if (network.nodes.get(call.node) instanceof Syntax.Repeat) {
      start(network.parts[call.node][0], call, weight, Call.Role.LAST);
    }

    for (Call.Link<W> link : call.links) {
      if (link.role() == Call.Role.FIRST) {
        start(network.parts[link.whole().node][1], link.whole(), weight, Call.Role.LAST);
      }
      if (!inCycle || link.whole().compareTo(call) != 0) {
        add(link.whole(), through(link, weight), link.role());
      }
    }
  }

  /** Ends together the calls that can each match all that the others do. */
  private void endCycle(List<Call<W>> calls) {
    calls.add(ending.remove());
    while (!ending.isEmpty() && ending.element().compareTo(calls.get(0)) == 0) {
      calls.add(ending.remove());
    }
    for (int i = 0; i < calls.size(); i++) {
      calls.get(i).links.stream()
          .map(Call.Link::whole)
          .filter(whole -> whole.compareTo(calls.get(0)) == 0 && !calls.contains(whole))
          .forEachOrdered(calls::add);
    }
    List<W> weights =
        Cycle.solve(
            s,
            calls.stream().map(call -> network.nodes.get(call.node)).toList(),
            cycle -> {
              List<W> firsts =
                  new ArrayList<>(calls.stream().map(call -> orZero(call.weight)).toList());
              List<W> seconds =
                  new ArrayList<>(calls.stream().map(call -> orZero(call.second)).toList());
              for (int part = 0; part < calls.size(); part++) {
                for (Call.Link<W> link : calls.get(part).links) {
                  int whole = calls.indexOf(link.whole());
                  List<W> side = link.role() == Call.Role.SECOND ? seconds : firsts;
                  if (whole >= 0 && network.is(link.whole().node, Syntax.Operator.INTERSECTION)) {
                    side.set(whole, s.plus(side.get(whole), cycle.value(part)));
                  } else if (whole >= 0) {
                    cycle.add(whole, link.before(), part, after(link));
                  }
                }
              }
              for (int i = 0; i < calls.size(); i++) {
                cycle.add(
                    i,
                    network.is(calls.get(i).node, Syntax.Operator.INTERSECTION)
                        ? Syntax.product(s, firsts.get(i), seconds.get(i))
                        : firsts.get(i));
              }
            });
    calls.forEach(Step::clear);
    for (int i = 0; i < calls.size(); i++) {
      end(calls.get(i), weights.get(i), true);
    }
    calls.clear();
  }

  /** Starts a node here, unless it cannot start with the next symbol. */
  void start(int node, @Nullable Call<W> whole, W before, Call.Role role) {
    if (!outlook.starts().get(node) || s.isZero(before)) {
      return;
    }
    Call<W> call = started.get(node);
    if (call == null) {
      call = new Call<>(node, place, network.rank[node]);
      started.put(node, call);
      fresh.add(call);
    }
    if (whole != null) {
      call.links.add(shortened(new Call.Link<>(whole, before, role)));
    }
  }

  /**
   * Leads a link past the wholes that would only hand its match on. Recursion on the right then
   * keeps no chain of calls as long as the text, which collectors are slow to walk.
   */
  private Call.Link<W> shortened(Call.Link<W> first) {
    Call.Link<W> link = first;
    while (link.role() == Call.Role.LAST && onlyHandsOn(link.whole())) {
      Call.Link<W> next = link.whole().links.get(0);
      link = new Call.Link<>(next.whole(), s.times(next.before(), link.before()), Call.Role.LAST);
    }
    return link;
  }

  /** A call that has started here may still gain links. */
  private boolean onlyHandsOn(Call<W> call) {
    return call.origin < place
        && call.links.size() == 1
        && call.links.get(0).role() == Call.Role.LAST
        && !(call.node == network.root && call.origin == 0)
        && !network.cyclic.get(call.node)
        && !network.is(call.node, Syntax.Operator.INTERSECTION)
        && !(network.nodes.get(call.node) instanceof Syntax.Repeat);
  }

  /**
   * Starts the parts of all that has started, and returns the symbols among them, which the next
   * one matches.
   */
  List<Call<W>> read() {
    List<Call<W>> read = new ArrayList<>();
    for (int i = 0; i < fresh.size(); i++) {
      Call<W> call = fresh.get(i);
      int[] parts = network.parts[call.node];
      if (parts.length == 0) {
        read.add(call);
      } else if (network.is(call.node, Syntax.Operator.CONCATENATION)) {
        start(parts[0], call, s.one(), Call.Role.FIRST);
        start(parts[1], call, network.empty(parts[0]), Call.Role.LAST);
      } else if (network.nodes.get(call.node) instanceof Syntax.Repeat) {
        start(parts[0], call, Needs.star(s, network.empty(parts[0])), Call.Role.LAST);
      } else {
        for (int side = 0; side < parts.length; side++) {
          start(
              parts[side],
              call,
              s.one(),
              side == 1 && network.is(call.node, Syntax.Operator.INTERSECTION)
                  ? Call.Role.SECOND
                  : Call.Role.LAST);
        }
      }
    }
    return read;
  }
}
