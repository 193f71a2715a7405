package io.faltung.batch.internal.tiff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.base.Xml;
import io.faltung.batch.internal.spec.AxisMap;
import io.faltung.batch.internal.spec.Spacing;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** The XML with which OME says what a TIFF's pages are. */
final class Ome {
  private final byte[] text;
  private final Element pixels;
  private final List<String> files = new ArrayList<>();
  private boolean hasCompanion;

  /** Parses a description, a byte a character. */
  Ome(String description) throws IOException {
    text = description.getBytes(ISO_8859_1);
    Xml xml = parse();
    List<Element> all = xml.all("Pixels");
    pixels = (all.isEmpty() ? xml.all("*") : all).get(0);
    for (Element element : xml.all("*")) {
      hasCompanion |= element.hasAttribute("MetadataFile");
      Stream.of("FileName", "MetadataFile")
          .filter(element::hasAttribute)
          .map(element::getAttribute)
          .forEach(files::add);
    }
  }

  private Xml parse() throws IOException {
    return Xml.parse(text, "its OME description");
  }

  /** Returns the spacing of the last so many of slices, rows and columns. */
  synchronized Spacing spacing(int axes) {
    double[] metres =
        "ZYX"
            .chars()
            .skip(3L - axes)
            .mapToDouble(
                axis ->
                    Spelling.parse(pixels.getAttribute("PhysicalSize" + (char) axis))
                        * unit((char) axis))
            .toArray();
    return Spacing.of("m", metres).withUnit(unit('X'));
  }

  private double unit(char axis) {
    String unit = pixels.getAttribute("PhysicalSize" + axis + "Unit");
    return Spacing.size(unit.isEmpty() ? "um" : unit);
  }

  /** Returns the names of the files that make one image with this one; none if it stands alone. */
  List<String> linkedFiles() {
    List<String> names = files.stream().distinct().toList();
    return names.size() > 1 || hasCompanion ? names : List.of();
  }

  /** Returns how many pages it declares for this one file, or 0. */
  int declared(int bands) {
    return files.isEmpty()
        ? (int)
            IntStream.of('Z', 'C', 'T')
                .mapToDouble(axis -> size(axis, bands))
                .reduce(1, (a, b) -> a * b)
        : 0;
  }

  private int size(int axis, int bands) {
    return Math.max(
        1,
        (int) Spelling.parse(pixels.getAttribute("Size" + (char) axis))
            / (axis == 'C' ? bands : 1));
  }

  /** Returns the axes of this many pages: its images, and then those of each. */
  Descriptions.Axes axes(int pages, int bands) {
    String order = pixels.getAttribute("DimensionOrder");
    String slowestFirst =
        new StringBuilder(order.matches("XY[ZCT]{3}") ? order.substring(2) : "ZCT")
            .reverse()
            .toString();
    int[] lengths = slowestFirst.chars().map(axis -> size(axis, bands)).toArray();
    int images = (int) Math.max(1, pages / new Descriptions.Axes(lengths, 0).count());
    return new Descriptions.Axes(
        IntStream.concat(IntStream.of(images), Arrays.stream(lengths)).toArray(),
        1 + slowestFirst.indexOf('Z'));
  }

  /**
   * Returns the description of the output.
   *
   * @param slices how many every image now has, or 0 if that has not changed
   * @param grown how many rows and columns every picture has gained
   * @param maps where the slices, rows and columns lie in the input
   * @param type the type that every picture now has, or null if each keeps its own
   */
  String updated(int slices, int[] grown, List<AxisMap> maps, @Nullable NumberType type)
      throws IOException {
    Xml xml = parse();
    boolean resized = maps.stream().anyMatch(map -> map.zoom() != 1);
    for (Element image : xml.all("Pixels")) {
      if (resized
          && Stream.of("SizeX", "SizeY")
              .anyMatch(size -> !image.getAttribute(size).equals(pixels.getAttribute(size)))) {
        throw new IOException(
            "its OME images differ in size, so they cannot be resized together; split the file");
      }
      for (int axis = 0; resized && axis < 3; axis++) {
        double step = maps.get(axis).step();
        Xml.change(
            image.getAttributeNode("PhysicalSize" + "ZYX".charAt(axis)), size -> size * step);
      }
      Xml.change(image.getAttributeNode("SizeY"), size -> size + grown[0]);
      Xml.change(image.getAttributeNode("SizeX"), size -> size + grown[1]);
      if (type != null) {
        image.setAttribute(
            image.hasAttribute("PixelType") ? "PixelType" : "Type",
            type == NumberType.FLOAT64 ? "double" : type.isFloat() ? "float" : type.toString());
        Xml.change(image.getAttributeNode("SignificantBits"), bits -> type.bits());
      }
      if (slices > 0) {
        image.setAttribute("SizeZ", String.valueOf(slices));
        // The lists of planes name slices that are no longer there. One bare element says that
        // pages are in order.
        Xml.below(image, "TiffData").forEach(Xml::remove);
        Xml.below(image, "Plane").forEach(Xml::remove);
        image.appendChild(
            image
                .getOwnerDocument()
                .createElement(image.getTagName().replace("Pixels", "TiffData")));
      }
    }
    return new String(xml.bytes(), ISO_8859_1);
  }
}
