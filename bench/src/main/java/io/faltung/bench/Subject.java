package io.faltung.bench;

import java.util.List;

/**
 * One page of docs/performance.
 *
 * @param page its file's name, without the ending
 * @param rows a pattern for the short names of its rows
 */
record Subject(String page, String rows) {
  /** A row belongs to the first subject that it matches. */
  private static final List<Subject> ALL =
      List.of(
          new Subject(
              "pictures",
              "colour-.*|box-.*|stride|factors|channels-.*|image-.*|gaussian|dilate-.*|heights|distance-.*"),
          new Subject("real-data", "uneven-.*|cliff-.*"),
          new Subject("networks", "network-.*"),
          new Subject("everyday", "everyday-.*"),
          new Subject("survey", "survey-.*|without-vectors"),
          new Subject("pipelines", "pipeline-.*"),
          new Subject("layers", "engine-.*"),
          new Subject("imaging", "imaging-.*"),
          new Subject("signals", "signal-.*|fftw-.*|stereo|audio-.*"),
          new Subject(
              "semirings",
              "loop-.*|minplus-.*|bits-.*|modular.*|index-.*|product|special-(knapsack|viterbi)"),
          new Subject("algebra", "algebra-.*|special-.*|paths-.*|closure|parses-.*|match-.*"),
          new Subject("commands", "command-.*"),
          new Subject("overheads", ".*"));

  static Subject of(Result result) {
    return ALL.stream()
        .filter(subject -> result.id().matches(subject.rows))
        .findFirst()
        .orElseThrow();
  }

  /** Returns a run's setting for this page: without the peers' versions, if it has no peers. */
  String setting(String all) {
    return page.equals("real-data") ? all.substring(all.indexOf("; ") + 2) : all;
  }
}
