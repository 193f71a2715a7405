<#import "/@shared/types.ftl" as types>
<@pp.dropOutputFile/>
<#list types.reals as t><#assign T = t.type>
<@types.file t.Name + "Taps"/>
package io.faltung.fft.internal;

import io.faltung.core.internal.Geometry;
import io.faltung.simd.internal.ScanLeaves;
import java.util.stream.IntStream;

/** A kernel parted into the taps that can go through a transform and the odd ones that cannot. */
@io.faltung.core.internal.Generated
final class ${t.Name}Taps {
  private static final double MODERATE = 0x1p${(t.size == 64)?then(400, 40)};

  /** The kernel as given. */
  final ${T}[] all;

  /** The kernel with zeros for its odd taps. */
  final ${T}[] tame;

  /** The tame kernel over 2 to the {@link #exponent}, so that no transform overflows. */
  final ${T}[] scaled;

  final int exponent;

  /** The taps that are not finite, or that are rare, huge and missing from some windows. */
  final int[] odd;

  ${t.Name}Taps(Geometry geometry, ${T}[] kernel, ScanLeaves<${T}[]> scan) {
    all = kernel;
    ${T}[] range = new ${T}[2];
    scan.range(kernel, 0, kernel.length, range);
    double peak = Math.max(-range[0], range[1]);
    double ceiling = Double.POSITIVE_INFINITY;
    boolean suspect = !Double.isFinite(peak) || (geometry.clipped() && peak > 0
        && kernel.length - scan.countBelow(kernel, 0, kernel.length, peak * ${t.Name}Outliers.BAND) <= kernel.length / 8);
    if (suspect && geometry.clipped()) {
      ceiling = lowestGap(kernel);
    }
    double limit = ceiling;
    odd = suspect ? IntStream.range(0, kernel.length).filter(j -> !(Math.abs(kernel[j]) < limit)).toArray() : new int[0];
    tame = odd.length == 0 ? kernel : kernel.clone();
    if (odd.length > 0) {
      for (int j : odd) {
        tame[j] = 0;
      }
      scan.range(tame, 0, tame.length, range);
      peak = Math.max(-range[0], range[1]);
    }
    exponent = isModerate(peak) ? 0 : Math.getExponent(peak);
    scaled = exponent == 0 ? tame : new ${T}[tame.length];
    for (int j = 0; exponent != 0 && j < tame.length; j++) {
      scaled[j] = Math.scalb(tame[j], -exponent);
    }
  }

  /** Tells whether products of such values, summed, are far from overflow and underflow. */
  static boolean isModerate(double peak) {
    return peak == 0 || (peak > 1 / MODERATE && peak < MODERATE);
  }

  /** Returns the least size with a whole empty band below it and few taps above, or infinity. */
  private static double lowestGap(${T}[] kernel) {
    int[] counts = new int[2048];
    for (${T} tap : kernel) {
      if (tap != 0 && ${t.Box}.isFinite(tap)) {
        counts[Math.getExponent((double) tap) + 1023]++;
      }
    }
    double ceiling = Double.POSITIVE_INFINITY;
    int above = 0;
    int last = -1;
    for (int e = counts.length - 1; e >= 0 && above <= kernel.length / 8; e--) {
      if (counts[e] > 0) {
        if (last >= 0 && Math.scalb(1.0, e - last) < ${t.Name}Outliers.BAND) {
          ceiling = Math.scalb(1.0, last - 1023);
        }
        above += counts[e];
        last = e;
      }
    }
    return ceiling;
  }
}
</#list>
