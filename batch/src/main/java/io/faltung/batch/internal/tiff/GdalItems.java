package io.faltung.batch.internal.tiff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.base.Xml;
import io.faltung.batch.internal.format.BandMarks;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Scale;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.w3c.dom.Element;

/**
 * What GDAL says, in items of XML, of things that TIFF has no tag for.
 *
 * @param scale that of each band
 * @param marks the colour that stands for a gap
 */
record GdalItems(Scale scale, BandMarks marks) {
  static GdalItems of(Page page) throws IOException {
    double[] factors = new double[page.bands];
    double[] offsets = new double[page.bands];
    Arrays.fill(factors, 1);
    BandMarks marks = BandMarks.NONE;
    String text = page.directory.text(Tag.GDAL_METADATA);
    for (Element item : text.isBlank() ? List.<Element>of() : parse(text).all("Item")) {
      double band = Spelling.parse(item.getAttribute("sample"));
      boolean isFactor = item.getAttribute("role").equals("scale");
      if (isScaling(item)
          && band >= 0
          && band < page.bands
          && Double.isFinite(Xml.number(item))
          && !(isFactor && Xml.number(item) == 0)) {
        (isFactor ? factors : offsets)[(int) band] = Xml.number(item);
      } else if (item.getAttribute("name").equals(BandMarks.COLOUR_KEY)) {
        marks = BandMarks.ofColour(item.getTextContent(), page.bands);
      }
    }
    return new GdalItems(new Scale(factors, offsets), marks);
  }

  private static Xml parse(String items) throws IOException {
    return Xml.parse(items.getBytes(ISO_8859_1), "its GDAL metadata");
  }

  private static boolean isScaling(Element item) {
    return item.getAttribute("role").equals("scale") || item.getAttribute("role").equals("offset");
  }

  /**
   * Returns the items that are true of filtered samples: no statistics, and no scale that has been
   * applied.
   */
  static String updated(String items, Samples samples) throws IOException {
    Xml xml = parse(items);
    for (Element item : xml.all("Item")) {
      if (item.getAttribute("name").startsWith("STATISTICS_")
          || (samples.scale().isNone() && isScaling(item))) {
        Xml.remove(item);
      }
    }
    return new String(xml.bytes(), ISO_8859_1);
  }
}
