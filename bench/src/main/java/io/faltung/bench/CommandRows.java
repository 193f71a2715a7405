package io.faltung.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Whole processes, through the launcher and on every core. peers/commands holds what each side
 * runs.
 */
final class CommandRows {
  private final int runs;

  private CommandRows(int runs) {
    this.runs = runs;
  }

  static List<Result> measure(String only, int runs, @Nullable String jdk17) throws IOException {
    List<Result> results = new ArrayList<>();
    if (!"commands".matches(only)) {
      return results;
    }
    CommandRows rows = new CommandRows(runs);
    String home = System.getProperty("java.home");
    run(home, "prepare");
    double vips = rows.time(home, "vips");
    double magick = rows.time(home, "magick");
    double afir = rows.time(home, "afir");
    for (String jdk : jdk17 == null ? List.of(home) : List.of(home, jdk17)) {
      String on = jdk.equals(home) ? "" : ", on JDK 17";
      double photos = rows.time(jdk, "photos");
      results.add(
          new Result(
              "",
              "blur twelve 6-megapixel JPEGs" + on,
              0.8,
              photos,
              Map.of("vips gaussblur", vips)));
      results.add(new Result("", "the same", 3, photos, Map.of("ImageMagick", magick)));
      results.add(
          new Result(
              "",
              "ten minutes of stereo by a 3 s response" + on,
              0.8,
              rows.time(jdk, "reverb"),
              Map.of("ffmpeg afir", afir)));
      results.add(
          new Result(
              "",
              "`faltung convolve 1,2 3,4`" + on,
              1,
              rows.time(jdk, "convolve"),
              Map.of("3 × `java -version` + 300:", 3 * rows.time(jdk, "version") + 300)));
      run(jdk, "compare");
    }
    return results;
  }

  private static void run(String home, String name) throws IOException {
    Processes.output(
        List.of(
            "env",
            "JAVA_HOME=" + home,
            Processes.ROOT.resolve("bench/peers/commands").toString(),
            Processes.WORK.toString(),
            name));
  }

  private double time(String home, String name) throws IOException {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < runs; i++) {
      long start = System.nanoTime();
      run(home, name);
      least = Math.min(least, (System.nanoTime() - start) / 1e6);
    }
    return least;
  }
}
