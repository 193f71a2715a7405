package io.faltung.batch.internal.image;

import io.faltung.batch.internal.picture.Tags;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.ColorConvertOp;
import java.io.IOException;

/** CMYK with no profile, where each ink takes away its share of the light. */
final class Cmyk extends ColorSpace {
  private static final long serialVersionUID = 1;

  Cmyk() {
    super(TYPE_CMYK, 4);
  }

  /** Returns the sRGB that a CMYK picture shows: through its profile if it has one and no alpha. */
  static Bitmap inRgb(Bitmap inks) throws IOException {
    Bitmap rgb =
        Bitmap.blank(
            inks.width(),
            inks.height(),
            3,
            inks.alpha(),
            inks.bits(),
            new Tags(null, inks.tags().dpi(), inks.tags().metadata()));
    byte[] profile = inks.tags().profile();
    if (profile != null && !inks.alpha()) {
      new ColorConvertOp(
              new ICC_ColorSpace(ICC_Profile.getInstance(profile)),
              ColorSpace.getInstance(CS_sRGB),
              null)
          .filter(Rasters.raster(inks), Rasters.raster(rgb));
      return rgb;
    }
    int width = inks.width();
    double[] black = new double[width];
    double[] row = new double[width];
    for (int y = 0; y < inks.height(); y++) {
      inks.get(3, y * width, width, black, 0);
      for (int c = 0; c < rgb.channels(); c++) {
        inks.get(c == 3 ? 4 : c, y * width, width, row, 0);
        for (int x = 0; c < 3 && x < width; x++) {
          row[x] = (inks.top() - row[x]) * (1 - black[x] / inks.top());
        }
        rgb.set(c, y * width, width, row, 0, 1);
      }
    }
    return rgb;
  }

  @Override
  public float[] toRGB(float[] inks) {
    return new float[] {
      (1 - inks[0]) * (1 - inks[3]), (1 - inks[1]) * (1 - inks[3]), (1 - inks[2]) * (1 - inks[3])
    };
  }

  @Override
  public float[] fromRGB(float[] rgb) {
    return new float[] {1 - rgb[0], 1 - rgb[1], 1 - rgb[2], 0};
  }

  @Override
  public float[] toCIEXYZ(float[] inks) {
    return ColorSpace.getInstance(CS_sRGB).toCIEXYZ(toRGB(inks));
  }

  @Override
  public float[] fromCIEXYZ(float[] xyz) {
    return fromRGB(ColorSpace.getInstance(CS_sRGB).fromCIEXYZ(xyz));
  }
}
