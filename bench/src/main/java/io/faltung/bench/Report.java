package io.faltung.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.stream.Collectors;

/**
 * The table and the chart.
 *
 * @param together our times with every job in one JVM
 * @param older the same on JDK 17
 */
record Report(
    List<Result> results, Map<String, Double> together, Map<String, Double> older, String setting) {
  /** The rows of a quick run, by their short names. */
  static final String HEADLINES =
      "commands|colour-3|colour-gaussian-3.*|image-63|dilate-disk|signal-32|stereo|minplus-positive|modular|index-xor|index-subset|algebra-fateman";

  /** Replaces the table and the chart of each subject that has a row in this run. */
  void publish(Path folder) throws IOException {
    for (Map.Entry<Subject, List<Result>> subject :
        results.stream().collect(Collectors.groupingBy(Subject::of)).entrySet()) {
      Report part =
          new Report(subject.getValue(), together, older, subject.getKey().setting(setting));
      Path page = folder.resolve(subject.getKey().page() + ".md");
      Files.writeString(
          page,
          Files.readString(page)
              .replaceFirst(
                  "(?s)(?<=<!-- table -->\n).*(?=<!-- end of table -->)",
                  Matcher.quoteReplacement(part.table())));
      Files.writeString(folder.resolve(subject.getKey().page() + ".svg"), part.chart());
    }
  }

  String table() {
    StringBuilder text =
        new StringBuilder(setting)
            .append(
                "\n\n| Job | Ours, ms | Fastest peer, ms | Ratio | In one JVM | Target | JDK 17 | Other peers, ms |\n|---|--:|---|--:|--:|--:|--:|---|\n");
    for (Result r : results) {
      List<String> peers =
          r.fastestFirst().stream()
              .map(peer -> peer.getKey() + " " + figure(peer.getValue()))
              .toList();
      Double shared = together.get(r.id());
      Double old = older.get(r.id());
      text.append(
              String.join(
                      " | ",
                      "",
                      r.title(),
                      figure(r.ours()),
                      peers.get(0),
                      judged(r.ratio(), r.target()),
                      shared == null ? "" : judged(r.best() / shared, r.target()),
                      r.target() == 0 ? "" : figure(r.target()),
                      shared == null || old == null ? "" : judged(shared / old, 0.5),
                      String.join(", ", peers.subList(1, peers.size())),
                      "")
                  .strip())
          .append('\n');
    }
    return text.toString();
  }

  private static String judged(double ratio, double target) {
    return ratio < target ? "**" + figure(ratio) + " missed**" : figure(ratio);
  }

  private static String figure(double value) {
    return new BigDecimal(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  /** Returns bars of the ratios on a logarithmic axis, each with a tick at its target. */
  String chart() {
    int height = 20 * results.size() + 50;
    StringBuilder svg =
        new StringBuilder(
            "<svg xmlns='http://www.w3.org/2000/svg' width='940' height='"
                + height
                + "' font-family='sans-serif' font-size='12'>\n<rect width='100%' height='100%' fill='white'/>\n");
    svg.append(
        "<text x='470' y='16' text-anchor='middle'>Speed over the fastest peer's. A tick marks the target; orange misses it.</text>\n");
    for (double mark : new double[] {0.1, 1, 10, 100}) {
      svg.append(
          String.format(
              Locale.ROOT,
              "<path d='M%1$d 24V%2$d' stroke='#ccc'/><text x='%1$d' y='%3$d' text-anchor='middle'>%4$s</text>%n",
              x(mark),
              height - 22,
              height - 8,
              figure(mark)));
    }
    int y = 28;
    for (Result r : results) {
      svg.append(
          String.format(
              Locale.ROOT,
              "<text x='420' y='%1$d' text-anchor='end'>%2$s</text><path d='M%3$d %4$dH%5$d' stroke-width='12' stroke='%6$s'/><text x='935' y='%1$d' text-anchor='end'>%7$s</text>",
              y + 11,
              shortened(r.title()).replace("`", "").replace("&", "&amp;").replace("<", "&lt;"),
              x(1),
              y + 7,
              x(r.ratio()),
              r.ratio() < r.target() ? "#e08214" : "#3b7bb5",
              figure(r.ratio())));
      svg.append(
          r.target() == 0
              ? "\n"
              : "<path d='M" + x(r.target()) + " " + (y - 1) + "v16' stroke='black'/>\n");
      y += 20;
    }
    return svg.append("</svg>\n").toString();
  }

  private static String shortened(String title) {
    return title.length() > 68 ? title.substring(0, 67) + "…" : title;
  }

  private static long x(double ratio) {
    return Math.round(560 + 110 * Math.max(-1.2, Math.min(3, Math.log10(ratio))));
  }
}
