package io.faltung.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A job's data, our way to do it, and the peers' ways. */
final class Workload {
  static final String OURS = "Faltung";

  /** What runs under JMH, by name, ourselves first. Each returns its result. */
  final Map<String, Supplier<Object>> sides = new LinkedHashMap<>();

  final List<Script> scripts = new ArrayList<>();

  /** The greatest difference between results, relative to the greatest result. */
  double tolerance;

  /**
   * A peer that runs in a process of its own.
   *
   * @param rate if not 0, the peer does other work, and its time counts this many times
   */
  record Script(String name, List<String> command, List<Object> inputs, double rate) {}

  /**
   * Whether the peers under JMH do the same work, so that their results can be compared with ours.
   */
  boolean comparable = true;

  /** An independent result, for a job whose peer does other work. */
  @Nullable Supplier<Object> check;

  Workload(Supplier<Object> ours) {
    sides.put(OURS, ours);
  }

  Workload within(double relative) {
    tolerance = relative;
    return this;
  }

  Workload peer(String name, Supplier<Object> side) {
    sides.put(name, side);
    return this;
  }

  /** Adds a function of peers/peers.py, by its name there. */
  Workload python(String name, Object... inputs) {
    scripts.add(new Script(name, List.of("python", name), List.of(inputs), 0));
    return this;
  }

  /** Adds a program of peers/, by its file's name. */
  Workload compiled(String name, String program, double rate, Object... inputs) {
    scripts.add(new Script(name, List.of("c", program), List.of(inputs), rate));
    return this;
  }

  Workload checkedBy(Supplier<Object> result) {
    check = result;
    return this;
  }

  /** Adds a side that does other work, so that no results are compared. */
  Workload unlike(String name, Supplier<Object> side) {
    comparable = false;
    return peer(name, side);
  }

  /** Adds a function of peers/pari.gp, by its name there. */
  Workload pari(String function) {
    scripts.add(new Script("PARI", List.of("gp", function), List.of(), 0));
    return this;
  }
}
