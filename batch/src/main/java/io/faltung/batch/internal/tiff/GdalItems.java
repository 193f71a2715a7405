package io.faltung.batch.internal.tiff;

import io.faltung.batch.internal.base.Spelling;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Scale;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The items of XML in which GDAL keeps what TIFF has no tag for. */
final class GdalItems {
  private static final Pattern SCALING =
      Pattern.compile("[ \\t]*<Item ([^>]*role=\"(scale|offset)\"[^>]*)>([^<]*)</Item>\\n?");

  private GdalItems() {}

  /** Returns the scale and offset of each band. */
  static Scale scale(Page page) {
    double[] factors = new double[page.bands];
    double[] offsets = new double[page.bands];
    Arrays.fill(factors, 1);
    for (Matcher item = SCALING.matcher(page.directory.text(Tag.GDAL_METADATA)); item.find(); ) {
      int band = Descriptions.number(item.group(1), "sample=\"", page.bands);
      double value = Spelling.parse(item.group(3));
      boolean isFactor = item.group(2).equals("scale");
      if (band < page.bands && Double.isFinite(value) && !(isFactor && value == 0)) {
        (isFactor ? factors : offsets)[band] = value;
      }
    }
    return new Scale(factors, offsets);
  }

  /**
   * Returns the items that are true of filtered samples: no statistics, and no scale that has been
   * applied.
   */
  static String updated(String items, Samples samples) {
    String kept = items.replaceAll("[ \\t]*<Item name=\"STATISTICS_[^<]*</Item>\\n?", "");
    return samples.scale().isNone() ? SCALING.matcher(kept).replaceAll("") : kept;
  }
}
