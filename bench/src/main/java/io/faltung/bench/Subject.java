package io.faltung.bench;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * One page of docs/performance.
 *
 * @param page its file's name, without the ending
 * @param peers a pattern for how the names of its peers start
 * @param rows a pattern for the short names of its rows
 */
record Subject(String page, String peers, String rows) {
  /** A row belongs to the first subject that it matches. */
  private static final List<Subject> ALL =
      List.of(
          new Subject(
              "pictures",
              "cv2|OpenCV|BoofCV",
              "colour-.*|box-.*|stride|factors|channels-.*|image-.*|gaussian|dilate-.*|heights|distance-.*"),
          new Subject("real-data", "", "uneven-.*|cliff-.*"),
          new Subject("networks", "ONNX|PyTorch|cv2", "network-.*"),
          new Subject("everyday", "NumPy|SciPy|gcc", "everyday-.*"),
          new Subject("survey", "NumPy|SciPy|cv2|PyTorch|ONNX", "survey-.*|without-vectors"),
          new Subject("pipelines", "cv2|Pillow", "pipeline-.*"),
          new Subject("layers", "cv2", "engine-.*"),
          new Subject("imaging", "SciPy|scikit|cv2", "imaging-.*"),
          new Subject("signals", "NumPy|SciPy|FFTW|libsoxr", "signal-.*|fftw-.*|stereo|audio-.*"),
          new Subject(
              "semirings",
              "NumPy|FLINT|gcc|Rings",
              "loop-.*|minplus-.*|bits-.*|modular.*|index-.*|product|special-(knapsack|viterbi)"),
          new Subject(
              "algebra",
              "FLINT|PARI|Rings|JGraphT|NumPy",
              "algebra-.*|special-.*|paths-.*|closure|parses-.*|match-.*"),
          new Subject("commands", "vips|ImageMagick|ffmpeg|cv2|SciPy|pandas", "command-.*"),
          new Subject("overheads", "gcc", ".*"));

  static Subject of(Result result) {
    return ALL.stream()
        .filter(subject -> result.id().matches(subject.rows))
        .findFirst()
        .orElseThrow();
  }

  /** Returns a run's setting, with the versions of this page's peers alone. */
  String setting(String all) {
    int machine = all.indexOf("; ");
    String own =
        Arrays.stream(all.substring(0, machine).split(", ", -1))
            .filter(peer -> !peers.isEmpty() && peer.matches("(" + peers + ").*"))
            .collect(Collectors.joining(", "));
    return own.isEmpty() ? all.substring(machine + 2) : own + all.substring(machine);
  }
}
