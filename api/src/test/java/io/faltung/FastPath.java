package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.core.Boundary;
import io.faltung.core.Grid;
import io.faltung.core.Mode;
import io.faltung.internal.element.StoredSamples;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;

/**
 * What the tests of the algorithms share: a check against the reference that proves a path is
 * taken.
 */
public abstract class FastPath {
  protected static final double INF = Double.POSITIVE_INFINITY;
  protected final Random random = new Random(1);

  @SuppressWarnings("unchecked")
  protected static <A> Kind<A> kind(String name, Class<A> type) {
    return (Kind<A>)
        Kind.all().stream()
            .filter(k -> k.name().equals(name))
            .findFirst()
            .orElseThrow(() -> new AssertionError(name + type));
  }

  protected static BitSet members(StructuringElement element) {
    return element.members();
  }

  protected static <B> StoredSamples<B> stored(SampleType<B> type) {
    return type.samples();
  }

  protected static void takes(String path, Plan<?> plan) {
    assertThat(path).isNotBlank();
    assertThat(plan.explain().lines().toList().get(1)).contains(path);
  }

  protected static <A> void reaches(
      String path, Kind<A> kind, Convolution<A> c, Grid<A> signal, Grid<A> kernel) {
    takes(path, c.plan(kernel, signal.shape()));
    kind.check(c, signal, kernel);
  }

  /**
   * Checks random data of two shapes, each written as lengths parted by spaces, and with a stride
   * too.
   */
  protected void reaches(String path, String name, Method method, String n, String m) {
    Kind<Object> kind = kind(name, Object.class);
    Convolution<Object> c = kind.convolution().method(method).mode(Mode.SAME);
    for (double odd : new double[] {0, 0.002}) {
      reaches(
          path,
          kind,
          c.boundary(odd == 0 ? Boundary.ZERO : Boundary.MIRROR),
          kind.grid(random, odd, shape(n)),
          kind.grid(random, 0, shape(m)));
    }
    int[] stride = Arrays.stream(shape(m)).map(taps -> taps > 1 ? 2 : 1).toArray();
    reaches(
        path,
        kind,
        c.stride(stride).boundary(Boundary.WRAP),
        kind.grid(random, 0, shape(n)),
        kind.grid(random, 0, shape(m)));
  }

  protected static int[] shape(String text) {
    return Arrays.stream(text.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
  }
}
