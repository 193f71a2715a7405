package io.faltung.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.faltung.core.Arithmetic;
import io.faltung.internal.plan.Algorithm;
import io.faltung.internal.plan.Approach;
import io.faltung.internal.plan.Candidate;
import io.faltung.internal.plan.Domain;
import io.faltung.internal.registry.Domains;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PathChecksTest {
  @Test
  void everyRegisteredAlgorithmIsReachedAndRight() {
    List<PathChecks.Outcome> outcomes = new ArrayList<>();
    PathChecks.ofRegistry(outcomes::add);
    assertThat(outcomes).allMatch(outcome -> outcome.error() <= outcome.bound());
    assertThat(outcomes.toString())
        .contains(
            "Passes", "resampled", "concave kernel", "chords", "limbs", "SmallGroups", "Winograd");
  }

  @Test
  void aWrongPathAndOneThatIsNeverReachedFail() {
    Domain<double[]> real = Domains.doubles(Arithmetic.SUM_PRODUCT);
    Algorithm<double[]> idle =
        job ->
            new Candidate<>(Approach.DIRECT, () -> "idle", 0, () -> (signal, sink, threads) -> {});
    List<PathChecks.Outcome> outcomes = new ArrayList<>();
    PathChecks.of(
        new Domain<>("test", real.elements(), List.of(idle, job -> null), null, null, true),
        outcomes::add);
    assertThat(outcomes).hasSize(2).allMatch(outcome -> outcome.error() > outcome.bound());
  }
}
