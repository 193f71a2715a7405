package io.faltung.batch.internal.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.base.AtomicFile;
import io.faltung.batch.internal.base.Decimals;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.format.Format;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Scale;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.rows.Encoder;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The files beside a picture in which GIS programs keep its place on the map, its no-data value and
 * its scale. They travel with it.
 */
public final class Sidecars {
  private static final String AUX = ".aux.xml";
  private static final int LARGEST = 1 << 24;

  /** How many of the first {@link #names(String)} are those of world files. */
  private static final int WORLD_FILES = 3;

  private static final Pattern BAND =
      Pattern.compile("(?s)<PAMRasterBand band=\"(\\d{1,6})\"[^>/]*>(.*?)</PAMRasterBand>");

  private final Path input;
  private final Path output;

  /** The content of each, a byte a character, by the name that it has beside the output. */
  private final Map<String, String> results = new LinkedHashMap<>();

  private String aux = "";

  /** Creates the sidecars of one file's way from a path to a path. */
  public Sidecars(Path input, Path output) {
    this.input = input;
    this.output = output;
  }

  /**
   * Returns the names that a file's sidecars may have: world files, the projection, GDAL's XML,
   * overviews and a mask.
   */
  public static List<String> names(String file) {
    Format format = Formats.of(file);
    if (format == null
        || !Set.of("TIFF", "PNG", "JPEG", "BMP", "GIF", "WebP").contains(format.name())) {
      return List.of();
    }
    String ending = Names.ending(file);
    String stem = file.substring(0, file.length() - ending.length());
    UnaryOperator<String> cased =
        text ->
            ending.equals(ending.toLowerCase(Locale.ROOT)) ? text : text.toUpperCase(Locale.ROOT);
    return List.of(
        stem + ending.charAt(0) + ending.charAt(ending.length() - 1) + cased.apply("w"),
        file + cased.apply("w"),
        stem + cased.apply("wld"),
        stem + cased.apply("prj"),
        file + AUX,
        file + ".ovr",
        file + ".msk");
  }

  private static List<String> names(Path file) {
    return names(String.valueOf(file.getFileName()));
  }

  private static String read(Path file) throws IOException {
    if (Files.size(file) > LARGEST) {
      throw new IOException(
          file.getFileName() + " is over " + LARGEST + " bytes, which is too much for a sidecar");
    }
    return Files.readString(file, ISO_8859_1);
  }

  /** Reads what bears on the samples. */
  void open() throws IOException {
    Path file = input.resolveSibling(input.getFileName() + AUX);
    aux = !names(input).isEmpty() && Files.isRegularFile(file) ? read(file) : "";
  }

  /** Returns samples with the no-data value and the scale that GDAL's XML gives them. */
  Samples complete(Samples stored) {
    if (aux.isEmpty() || !(stored.description() instanceof Picture picture)) {
      return stored;
    }
    int bands = stored.rows().last();
    double[] factors = new double[bands];
    double[] offsets = new double[bands];
    Arrays.fill(factors, 1);
    for (Matcher band = BAND.matcher(aux); band.find(); ) {
      int index = Integer.parseInt(band.group(1)) - 1;
      if (index >= 0 && index < bands) {
        double factor = number(band.group(2), "Scale", 1);
        factors[index] = factor == 0 ? 1 : factor;
        offsets[index] = number(band.group(2), "Offset", 0);
      }
    }
    Scale scale = new Scale(factors, offsets);
    double mark =
        Encoder.asMark(stored.type(), picture.bits(), number(aux, "NoDataValue", Double.NaN));
    return stored
        .markedBy(Double.isNaN(mark) ? stored.mark() : mark)
        .scaledBy(scale.isNone() ? stored.scale() : scale);
  }

  private static double number(String xml, String element, double otherwise) {
    Matcher found = Pattern.compile("<" + element + "\\b[^>]*>([^<]*)").matcher(xml);
    double value = found.find() ? Spelling.parse(found.group(1)) : Double.NaN;
    return Double.isNaN(value) ? otherwise : value;
  }

  /**
   * Makes the output's sidecars for samples that have been written, and names those that are lost
   * or stale.
   */
  void update(Samples written, Task task) throws IOException {
    List<String> from = names(input);
    List<String> to = names(output);
    int rank = written.shift().length;
    for (int i = 0; i < from.size(); i++) {
      Path file = input.resolveSibling(from.get(i));
      if (!Files.isRegularFile(file) || from.get(i).endsWith(".ovr")) {
        continue;
      }
      if (from.get(i).endsWith(".msk")) {
        task.warn(
            "its mask in "
                + from.get(i)
                + " is not read; gdal_translate can put that inside a TIFF");
      } else if (to.isEmpty()) {
        task.warn(task.to() + " has no place for what " + from.get(i) + " says");
      } else {
        double[] shift = {written.shift()[rank - 2], written.shift()[rank - 3]};
        results.put(
            to.get(i),
            from.get(i).endsWith(AUX)
                ? movedAux(written, shift, task)
                : i < WORLD_FILES ? movedWorld(read(file), shift, task) : read(file));
      }
    }

    for (String name : to) {
      Path file = output.resolveSibling(name);
      if (Files.exists(file)
          && !results.containsKey(name)
          && (Files.exists(output) || name.startsWith(output.getFileName() + "."))) {
        task.warn(stale(name));
      }
      // A world file or a projection may belong to another picture of the same stem.
      if (Files.exists(file)
          && results.containsKey(name)
          && !Files.exists(output)
          && !read(file).equals(results.get(name))) {
        task.warn(name + " exists and is left as it is, though it does not fit the output");
        results.remove(name);
      }
    }
  }

  /** Returns the warning of a sidecar that no longer fits its picture. */
  public static String stale(String name) {
    return name
        + " lies beside the output, and describes an earlier picture; delete it or make it again";
  }

  /**
   * A world file has six numbers: the steps along a row, the steps down a column, and the first
   * pixel's place.
   */
  private static String movedWorld(String world, double[] shift, Task task) {
    return shift[0] == 0 && shift[1] == 0
        ? world
        : moved(world, new int[] {4, 0, 2, 5, 1, 3}, shift, "\n", task) + "\n";
  }

  private String movedAux(Samples written, double[] shift, Task task) {
    String kept =
        aux.replaceAll(
            "(?s)[ \\t]*<Histograms>.*?</Histograms>\\r?\\n?|[ \\t]*<MDI key=\"STATISTICS_[^<]*</MDI>\\r?\\n?",
            "");
    if (written.scale().isNone()) {
      kept = kept.replaceAll("[ \\t]*<(Scale|Offset)>[^<]*</\\1>\\r?\\n?", "");
    }
    if (shift[0] == 0 && shift[1] == 0) {
      return kept;
    }
    if (kept.contains("<GCPList")) {
      task.warn("the control points in its " + AUX + " are not moved with the picture");
    }
    return Pattern.compile("(<GeoTransform>)([^<]*)")
        .matcher(kept)
        .replaceAll(
            found ->
                "$1"
                    + Matcher.quoteReplacement(
                        moved(found.group(2), new int[] {0, 1, 2, 3, 4, 5}, shift, ", ", task)));
  }

  /**
   * Moves an affine map; {@code places} say where x and its two steps stand in the list, and then y
   * and its.
   */
  private static String moved(
      String list, int[] places, double[] shift, String separator, Task task) {
    double[] map =
        Arrays.stream(list.strip().split("[,\\s]+", -1)).mapToDouble(Spelling::parse).toArray();
    if (map.length != 6 || Arrays.stream(map).anyMatch(Double::isNaN)) {
      task.warn("its position is not six numbers, so it is not moved with the picture");
      return list;
    }
    for (int i = 0; i < 6; i += 3) {
      map[places[i]] += shift[0] * map[places[i + 1]] + shift[1] * map[places[i + 2]];
    }
    return Arrays.stream(map).mapToObj(Decimals::format).collect(Collectors.joining(separator));
  }

  /** Writes the output's sidecars, once the output itself is in place. */
  public void write() throws IOException {
    for (Map.Entry<String, String> result : results.entrySet()) {
      AtomicFile.write(
          output.resolveSibling(result.getKey()),
          true,
          out -> out.write(result.getValue().getBytes(ISO_8859_1)));
    }
  }
}
