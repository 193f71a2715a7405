package io.faltung.batch.internal.image;

import io.faltung.batch.internal.steps.Chain;
import io.faltung.batch.internal.steps.Plane;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A picture's channels after the steps, a strip at a time, in the picture's own scale and not yet
 * rounded.
 */
final class Channels {
  /** Below this share of opaque, what is left of a colour is rounding. */
  private static final double CLEAR = 1e-9;

  private final Picture picture;
  private final boolean linear;
  private final boolean divides;
  private final List<Plane> colours = new ArrayList<>();

  /** The colours filtered with no regard to alpha, for pixels that come out wholly clear. */
  private final List<Plane> hidden = new ArrayList<>();

  private final @Nullable Plane alpha;

  final int width;
  final int height;
  final int strip;

  /** The last strip's alpha, from 0 to 1; empty if the picture has no such channel. */
  final double[] cover;

  Channels(Picture picture, Chain chain, boolean linearLight) throws IOException {
    this.picture = picture;
    boolean weighted = picture.alpha() && !picture.isOpaque();
    divides = weighted && !chain.measuresDistance();
    linear =
        linearLight
            && picture.bits() != Picture.FLOAT
            && picture.colours() < 4
            && !chain.measuresDistance();
    double[] light =
        linear
            ? IntStream.rangeClosed(0, (int) picture.top())
                .mapToDouble(v -> picture.top() * toLinear(v / picture.top()))
                .toArray()
            : null;
    for (int c = 0; c < picture.colours(); c++) {
      colours.add(chain.apply(source(c, light, weighted), c));
      if (divides) {
        hidden.add(chain.apply(source(c, light, false), c));
      }
    }
    alpha = weighted ? chain.applyToAlpha(source(picture.colours(), null, false)) : null;
    width = colours.get(0).width();
    height = colours.get(0).rows();
    strip = colours.get(0).strip();
    cover = new double[picture.alpha() ? Math.multiplyExact(strip, width) : 0];
    Arrays.fill(cover, 1);
  }

  private Plane source(int channel, double @Nullable [] light, boolean weighted) {
    int across = picture.width();
    double[] weights = new double[weighted ? across : 0];
    return new Plane(picture.height(), across) {
      @Override
      public void read(int first, int count, double[] into, int start) {
        for (int y = first, at = start; y < first + count; y++, at += across) {
          picture.get(channel, y * across, across, into, at);
          for (int x = 0; light != null && x < across; x++) {
            into[at + x] = light[(int) into[at + x]];
          }
          picture.get(picture.colours(), y * across, weights.length, weights, 0);
          for (int x = 0; x < weights.length; x++) {
            into[at + x] *= weights[x] / picture.top();
          }
        }
      }
    };
  }

  /** Reads a strip's alpha; this goes before its colours. */
  void readCover(int first, int count) throws IOException {
    if (alpha != null) {
      alpha.read(first, count, cover, 0);
      Arrays.setAll(cover, i -> cover[i] / picture.top());
    }
  }

  void readColour(int channel, int first, int count, double[] into) throws IOException {
    colours.get(channel).read(first, count, into, 0);
    double[] plain = null;
    for (int i = 0; divides && i < count * width; i++) {
      if (cover[i] > CLEAR) {
        into[i] /= cover[i];
        continue;
      }
      if (plain == null) {
        plain = new double[into.length];
        hidden.get(channel).read(first, count, plain, 0);
      }
      into[i] = plain[i];
    }
    for (int i = 0; linear && i < count * width; i++) {
      into[i] = picture.top() * fromLinear(into[i] / picture.top());
    }
  }

  private static double toLinear(double stored) {
    return stored <= 0.04045 ? stored / 12.92 : StrictMath.pow((stored + 0.055) / 1.055, 2.4);
  }

  private static double fromLinear(double light) {
    return light <= 0.04045 / 12.92 ? light * 12.92 : 1.055 * Math.pow(light, 1 / 2.4) - 0.055;
  }
}
