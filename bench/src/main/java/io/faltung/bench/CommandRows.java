package io.faltung.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Whole processes, through the launcher and on every core. peers/commands holds what each side
 * runs.
 */
final class CommandRows {
  private final int runs;
  private final Map<List<String>, Cost> known = new HashMap<>();
  private final String home = System.getProperty("java.home");

  /** The least time of some runs, and the most memory that any one process held. */
  private record Cost(double millis, long megabytes) {}

  private CommandRows(int runs) {
    this.runs = runs;
  }

  static List<Result> measure(String only, int runs, @Nullable String jdk17) throws IOException {
    if (!"commands".matches(only)) {
      return List.of();
    }
    CommandRows rows = new CommandRows(runs);
    String jdk = jdk17 == null ? rows.home : jdk17;
    String on = jdk17 == null ? "" : ", JDK 17";
    run(rows.home, "prepare");
    // The first job on a JDK makes the launcher's archive of classes.
    run(rows.home, "photo");
    run(jdk, "photo");
    List<Result> results =
        List.of(
            rows.race(
                "blur one 6-megapixel JPEG" + on,
                0,
                jdk,
                "photo",
                "a Python script on OpenCV",
                "opencv"),
            rows.race("the same", 0, jdk, "photo", "vips gaussblur", "vips-one"),
            rows.race(
                "blur twelve 6-megapixel JPEGs" + on, 0, jdk, "photos", "vips gaussblur", "vips"),
            rows.race("the same", 0, jdk, "photos", "ImageMagick", "magick"),
            rows.race(
                "twelve, JDK " + Runtime.version().feature(),
                0,
                rows.home,
                "photos",
                "vips gaussblur",
                "vips"),
            rows.race(
                "`faltung batch`, forty blurs of one such JPEG" + on,
                1,
                jdk,
                "forty",
                "forty runs of vips",
                "vips-forty"),
            rows.race(
                "ten minutes of stereo by a 3 s response" + on,
                1,
                jdk,
                "reverb",
                "ffmpeg afir",
                "afir"),
            rows.race(
                "a 384×512×512 float32 `.npy`, `gaussian:2`" + on,
                2,
                jdk,
                "volume",
                "a script on scipy.ndimage",
                "ndimage"),
            rows.race(
                "a 100 MB CSV, `gaussian:5`" + on,
                3,
                jdk,
                "table",
                "a script on pandas and SciPy",
                "pandas"),
            new Result(
                "command-start",
                "`faltung convolve 1,2 3,4`" + on,
                1,
                rows.cost(jdk, "convolve").millis,
                Map.of("3 × `java -version` + 300:", 3 * rows.cost(jdk, "version").millis + 300)));
    run(jdk, "compare");
    return results;
  }

  private Result race(
      String title, double target, String jdk, String job, String peer, String peersJob)
      throws IOException {
    Cost ours = cost(jdk, job);
    Cost theirs = cost(home, peersJob);
    return new Result(
        "command-" + job + "-" + peersJob,
        title + "; " + ours.megabytes + " MB",
        target,
        ours.millis,
        Map.of(peer + " (" + theirs.megabytes + " MB)", theirs.millis));
  }

  /** Runs a side, and returns its peak memory in kilobytes. */
  private static long run(String home, String name) throws IOException {
    Path peak = Processes.WORK.resolve("peak");
    Processes.output(
        List.of(
            "env",
            "JAVA_HOME=" + home,
            "time",
            "-f",
            "%M",
            "-o",
            peak.toString(),
            Processes.ROOT.resolve("bench/peers/commands").toString(),
            Processes.WORK.toString(),
            name));
    return Long.parseLong(Files.readString(peak).strip());
  }

  private Cost cost(String jdk, String name) throws IOException {
    Cost cost = known.get(List.of(jdk, name));
    if (cost != null) {
      return cost;
    }
    double least = Double.POSITIVE_INFINITY;
    long most = 0;
    for (int i = 0; i < runs; i++) {
      long start = System.nanoTime();
      most = Math.max(most, run(jdk, name));
      least = Math.min(least, (System.nanoTime() - start) / 1e6);
    }
    cost = new Cost(least, most / 1024);
    known.put(List.of(jdk, name), cost);
    return cost;
  }
}
