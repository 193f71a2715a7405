package io.faltung.internal.tropical;

import io.faltung.FastPath;
import io.faltung.Kind;
import io.faltung.StructuringElement;
import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.core.internal.Shapes;
import io.faltung.internal.plan.Domain;
import io.faltung.simd.Simd;
import io.faltung.simd.internal.Providers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlatKernelTest extends FastPath {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "MIN_PLUS doubles",
        "MAX_PLUS floats",
        "MAX_MIN floats",
        "MAX_PLUS ints",
        "MIN_PLUS longs"
      })
  void flatElementsAreSeen(String name) {
    Kind<Object> kind = kind(name, Object.class);
    flat(kind, "running extrema", StructuringElement.box(300), 5000);
    flat(kind, "running extrema", StructuringElement.box(41, 3), 70, 140);
    flat(kind, "running extrema", StructuringElement.box(4, 7, 8), 10, 14, 40);
    flat(kind, "running extrema", StructuringElement.box(9, 40, 1), 30, 100, 3);
    flat(kind, "chords", StructuringElement.disk(17.5), 50, 100);
    if (Providers.hasMasks(Providers.lanes(Double.BYTES))
        && Simd.isVectorized()
        && name.matches(".* (floats|doubles)")) {
      flat(kind, "nested columns", StructuringElement.disk(9.5), 50, 100);
    }
  }

  private <A> void flat(Kind<A> kind, String path, StructuringElement element, int... shape) {
    Domain<A> domain = kind.domain();
    int taps = Shapes.size(element.shape());
    A kernel = domain.storage().allocate(taps);
    A height = domain.fill(Boundary.constant(3 * random.nextInt(2)), kernel);
    for (int i = 0; i < taps; i++) {
      domain
          .storage()
          .move(
              members(element).get(i) ? height : domain.fill(Boundary.ZERO, kernel),
              0,
              1,
              kernel,
              i,
              1);
    }
    reaches(
        path,
        kind,
        kind.convolution().mode(Mode.SAME),
        kind.grid(random, 0.001, shape),
        Grid.of(kernel, element.shape()));
  }
}
