package io.faltung.batch.internal.sidecar;

import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.base.Xml;
import io.faltung.batch.internal.format.BandMarks;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Scale;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.rows.Encoder;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.w3c.dom.Element;

/** The XML in which GDAL keeps a picture's no-data values, scale, classes and position. */
final class AuxXml {
  private final Xml xml;

  AuxXml(byte[] bytes) throws IOException {
    xml = Xml.parse(bytes, "its .aux.xml");
  }

  boolean givesPlace() {
    return !xml.all("GeoTransform").isEmpty() || !xml.all("GCP").isEmpty();
  }

  boolean namesClasses() {
    return !xml.all("CategoryNames").isEmpty()
        || xml.all("GDALRasterAttributeTable").stream()
            .anyMatch(
                table ->
                    !table.getAttribute("tableType").equals("athematic")
                        && !table.hasAttribute("BinSize"))
        || items("LAYER_TYPE").stream().anyMatch(item -> item.getTextContent().equals("thematic"));
  }

  private List<Element> items(String key) {
    return xml.all("MDI").stream().filter(item -> item.getAttribute("key").equals(key)).toList();
  }

  /** Returns what an element says for each band. */
  private double[] ofBands(String name, int bands, double otherwise) {
    double[] values = new double[bands];
    Arrays.fill(values, otherwise);
    for (Element band : xml.all("PAMRasterBand")) {
      double number = Spelling.parse(band.getAttribute("band"));
      for (Element element : Xml.below(band, name)) {
        if (number >= 1 && number <= bands && !Double.isNaN(Xml.number(element))) {
          values[(int) number - 1] = Xml.number(element);
        }
      }
    }
    return values;
  }

  Scale scale(int bands) {
    return new Scale(
        Arrays.stream(ofBands("Scale", bands, 1)).map(factor -> factor == 0 ? 1 : factor).toArray(),
        ofBands("Offset", bands, 0));
  }

  /** Returns the marks for gaps, as far as a type holds them. */
  BandMarks marks(int bands, NumberType type, int bits) {
    List<Element> colour = items(BandMarks.COLOUR_KEY);
    return colour.isEmpty()
        ? new BandMarks(
            Arrays.stream(ofBands("NoDataValue", bands, Double.NaN))
                .map(mark -> Encoder.asMark(type, bits, mark))
                .toArray(),
            false)
        : BandMarks.ofColour(colour.get(0).getTextContent(), bands);
  }

  /**
   * Returns the XML of the output, with no statistics and no scale that has been applied. It is
   * called once.
   */
  byte[] updated(Samples written, Positions positions) throws IOException {
    boolean blended = ((Picture) written.description()).outcome() != Picture.Outcome.LEVELS;
    for (Element element : xml.all("*")) {
      String key = element.getAttribute("key");
      boolean stale =
          switch (element.getTagName()) {
            case "Histograms" -> true;
            case "MDI" -> key.startsWith("STATISTICS_");
            case "Scale", "Offset" -> written.scale().isNone();
            case "CategoryNames", "GDALRasterAttributeTable", "ColorTable" -> blended;
            default -> false;
          };
      if (stale) {
        Xml.remove(element);
      } else if (positions.moves() && element.getTagName().equals("GeoTransform")) {
        element.setTextContent(positions.transform(element.getTextContent()));
      } else if (element.getTagName().equals("GCP")) {
        Xml.change(element.getAttributeNode("Pixel"), positions.across()::fromEdge);
        Xml.change(element.getAttributeNode("Line"), positions.down()::fromEdge);
      } else if (key.matches("(SAMP|LINE)_(OFF|SCALE)")) {
        Xml.change(
            element,
            value -> positions.camera(key.startsWith("LINE"), key.endsWith("SCALE"), value));
      }
    }
    return xml.bytes();
  }
}
