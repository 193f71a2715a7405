package io.faltung;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.core.Grid;
import io.faltung.core.View;
import io.faltung.core.internal.Shapes;
import io.faltung.core.internal.Storage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A grid's elements within larger storage: padded, reversed, spread or transposed, and in any kind
 * of buffer.
 */
final class Scrambled<A> {
  private final Kind<A> kind;
  private final Storage<A> storage;
  private final A data;
  private final int size;
  private final int[] places;
  private final View<A> view;
  private final ByteBuffer bytes;

  Scrambled(Kind<A> kind, Random random, Grid<A> grid) {
    this.kind = kind;
    storage = kind.domain().storage();
    int[] shape = grid.shape();
    List<Integer> order =
        IntStream.range(0, shape.length)
            .map(axis -> shape.length - 1 - axis)
            .boxed()
            .collect(Collectors.toList());
    boolean wild = random.nextBoolean();
    if (wild) {
      Collections.shuffle(order, random);
    }
    int[] strides = new int[shape.length];
    int offset = random.nextInt(3);
    int span = 1;
    for (int axis : order) {
      span *= wild ? 1 + random.nextInt(2) : 1;
      strides[axis] = wild && random.nextBoolean() ? -span : span;
      offset += strides[axis] < 0 ? span * Math.max(0, shape[axis] - 1) : 0;
      span *= Math.max(1, shape[axis]) + random.nextInt(2);
    }
    size = span + 3;
    int first = offset;
    places = Arrays.stream(Shapes.offsets(shape, strides)).map(place -> place + first).toArray();
    data = kind.grid(random, 0, size).data();
    for (int i = 0; i < places.length; i++) {
      storage.move(grid.data(), i, 1, data, places[i], 1);
    }
    bytes =
        storage.isPrimitive() && random.nextInt(3) == 0
            ? ByteBuffer.allocateDirect(16 * size)
                .order(random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
            : null;
    view = view(offset, shape, Arrays.stream(strides).asLongStream().toArray());
  }

  @SuppressWarnings("unchecked")
  private View<A> view(int offset, int[] shape, long[] strides) {
    if (bytes == null) {
      return View.of(data, offset, shape, strides);
    }
    return (View<A>)
        (data instanceof double[] a
            ? View.of(bytes.asDoubleBuffer().put(a).flip(), offset, shape, strides)
            : data instanceof float[] a
                ? View.of(bytes.asFloatBuffer().put(a).flip(), offset, shape, strides)
                : data instanceof long[] a
                    ? View.of(bytes.asLongBuffer().put(a).flip(), offset, shape, strides)
                    : View.of(
                        bytes.asIntBuffer().put((int[]) data).flip(), offset, shape, strides));
  }

  View<A> view() {
    before = storage.copy(data, size);
    return view;
  }

  private A before;

  /** Returns the view's elements, and checks that nothing else in the storage has changed. */
  A readBack() {
    if (bytes != null && data instanceof double[] a) {
      bytes.asDoubleBuffer().get(a);
    } else if (bytes != null && data instanceof float[] a) {
      bytes.asFloatBuffer().get(a);
    } else if (bytes != null && data instanceof long[] a) {
      bytes.asLongBuffer().get(a);
    } else if (bytes != null) {
      bytes.asIntBuffer().get((int[]) data);
    }
    for (int place : places) {
      storage.move(data, place, 1, before, place, 1);
    }
    assertThat(Objects.deepEquals(data, before))
        .as("%s writes only %s", kind.name(), view)
        .isTrue();
    return storage.picked(data, places);
  }
}
