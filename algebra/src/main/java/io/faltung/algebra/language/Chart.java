package io.faltung.algebra.language;

import io.faltung.core.Semiring;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A derivative as the calls that are open. All parses share them, so any grammar takes at most
 * cubic time. One thread at a time uses the charts that come from one start.
 */
final class Chart<W> implements Derivative<W> {
  private final Network<W> network;
  private final long place;

  /**
   * The symbols that have just been matched; every other open call is reached through their links.
   */
  private final List<Call<W>> read;

  Chart(Network<W> network) {
    this(network, 0, List.of());
  }

  private Chart(Network<W> network, long place, List<Call<W>> read) {
    this.network = network;
    this.place = place;
    this.read = read;
  }

  @Override
  public Chart<W> after(Object symbol) {
    if (size() == 0) {
      return this;
    }
    Step<W> step = new Step<>(network, place, symbol);
    if (place == 0) {
      step.start(network.root, null, network.s.one(), Call.Role.LAST);
    }
    step.end(read);
    return new Chart<>(network, place + 1, step.read());
  }

  @Override
  public W empty() {
    Step<W> step = new Step<>(network, place, Network.END);
    step.end(read);
    return place == 0 ? network.empty(network.root) : step.total;
  }

  @Override
  public int size() {
    return place == 0 ? 1 : read.size();
  }

  /** Each open call becomes a rule for what is left of it. */
  @Override
  public Syntax<W> toSyntax() {
    Semiring<W> s = network.s;
    Map<Call<W>, List<Syntax.Rule<W>>> sides = new HashMap<>();
    Map<Call<W>, Syntax<W>> rests = new HashMap<>();
    List<Call<W>> open = new ArrayList<>(read);
    read.forEach(call -> rests.put(call, new Syntax.Constant<>(s.one())));
    Syntax<W> whole =
        place == 0 ? network.nodes.get(network.root) : new Syntax.Constant<>(s.zero());
    for (int i = 0; i < open.size(); i++) {
      Call<W> call = open.get(i);
      Syntax<W> rest = Objects.requireNonNull(rests.get(call));
      whole = call.node == network.root && call.origin == 0 ? rest : whole;
      for (Call.Link<W> link : call.links) {
        Syntax<W> node = network.nodes.get(link.whole().node);
        List<Syntax.Rule<W>> rules =
            sides.computeIfAbsent(
                link.whole(),
                key -> {
                  List<Syntax.Rule<W>> both = List.of(nothing(), nothing());
                  rests.put(
                      key,
                      network.is(key.node, Syntax.Operator.INTERSECTION)
                          ? new Syntax.Binary<>(
                              Syntax.Operator.INTERSECTION, both.get(0), both.get(1))
                          : both.get(0));
                  open.add(key);
                  return both;
                });
        Syntax<W> way =
            new Syntax.Binary<>(
                Syntax.Operator.CONCATENATION, new Syntax.Constant<>(link.before()), rest);
        if (link.role() == Call.Role.FIRST || node instanceof Syntax.Repeat) {
          way =
              new Syntax.Binary<>(
                  Syntax.Operator.CONCATENATION,
                  way,
                  node instanceof Syntax.Repeat<W> repeat ? repeat.rest : node.parts().get(1));
        }
        Syntax.Rule<W> rule = rules.get(link.role() == Call.Role.SECOND ? 1 : 0);
        rule.definition = new Syntax.Binary<>(Syntax.Operator.UNION, rule.parts().get(0), way);
      }
    }
    return whole;
  }

  private Syntax.Rule<W> nothing() {
    Syntax.Rule<W> rule = new Syntax.Rule<>("a derivative");
    rule.definition = new Syntax.Constant<>(network.s.zero());
    return rule;
  }
}
