package io.faltung.internal.linear;

import io.faltung.FastPath;
import io.faltung.Kind;
import org.junit.jupiter.api.Test;

class DotProductsTest extends FastPath {
  @Test
  void fewLagsAreDotProducts() {
    Kind<double[]> kind = kind("SUM_PRODUCT doubles", double[].class);
    reaches(
        "dot product",
        kind,
        kind.convolution().correlate().window(new int[] {20_000}, new int[] {3}),
        kind.grid(random, 0, 20_003),
        kind.grid(random, 0, 20_003));
  }
}
