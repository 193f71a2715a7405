package io.faltung.bench;

import java.util.List;
import java.util.Map;

/** The times of one row, in milliseconds. */
record Result(String id, String title, double target, double ours, Map<String, Double> peers) {
  List<Map.Entry<String, Double>> fastestFirst() {
    return peers.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList();
  }

  double best() {
    return fastestFirst().get(0).getValue();
  }

  double ratio() {
    return best() / ours;
  }

  /** Tells whether noise could have put the ratio on the other side of its target. */
  boolean isClose() {
    return ratio() > target / 1.5 && ratio() < target * 1.5;
  }
}
