package io.faltung.batch.internal.steps;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.batch.internal.rows.Buffers;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.rows.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LastStripTest {
  @Test
  void rowsWithinTheLastStripAreNotComputedAgain() throws IOException {
    List<Integer> reads = new ArrayList<>();
    Rows shared =
        new LastStrip(
            new Rows(20, 2) {
              @Override
              public void read(int first, int count, Values into, int at, Buffers buffers) {
                reads.add(first);
                for (int i = 0; i < size(count); i++) {
                  into.set(at + i, size(first) + i);
                }
              }
            });
    Buffers buffers = new Buffers(false, 1);
    shared.read(3, 6, new Values(false, 12), 0, buffers);
    Values some = new Values(false, 5);
    shared.read(7, 2, some, 1, buffers);
    assertThat(some.doubles).containsExactly(0, 14, 15, 16, 17);
    shared.read(8, 2, some, 1, buffers);
    assertThat(some.doubles).containsExactly(0, 16, 17, 18, 19);
    assertThat(reads).containsExactly(3, 8);
  }
}
