package io.faltung.simd.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JvmTest {
  private static Jvm jvm(String processor, int release, String flags) {
    Map<String, String> values =
        new HashMap<>(Map.of("UseCompiler", "true", "UseFMA", "true", "TieredCompilation", "true"));
    for (String flag : flags.split(" ", -1)) {
      values.put(flag.substring(0, flag.indexOf('=')), flag.substring(flag.indexOf('=') + 1));
    }
    return new Jvm(flag -> values.getOrDefault(flag, ""), processor, release);
  }

  @Test
  void whatCannotBeConfirmedMeansScalar() {
    assertThat(jvm("amd64", 17, "UseAVX=2").obstacle()).isNull();
    assertThat(jvm("aarch64", 17, "UseSVE=0").obstacle()).isNull();
    assertThat(jvm("amd64", 17, "UseAVX=2 CompilationMode=quick-only").obstacle())
        .contains("CompilationMode");
    assertThat(jvm("amd64", 23, "UseAVX=2 UseJVMCICompiler=true").obstacle()).contains("Graal");
    assertThat(jvm("amd64", 17, "UseAVX=2 UseFMA=").obstacle()).contains("multiply-add");
    assertThat(jvm("amd64", 17, "UseAVX=1").obstacle()).contains("AVX2");
    assertThat(jvm("s390x", 25, "UseFMA=true").obstacle()).contains("s390x");
  }

  @Test
  void masksFollowTheProcessorAndTheRelease() {
    assertThat(jvm("amd64", 25, "UseAVX=2").fewestMaskLanes()).isEqualTo(4);
    assertThat(jvm("aarch64", 17, "UseSVE=0").fewestMaskLanes()).isEqualTo(2);
    assertThat(jvm("aarch64", 17, "UseSVE=1").fewestMaskLanes()).isEqualTo(Integer.MAX_VALUE);
    assertThat(jvm("aarch64", 25, "UseSVE=1").fewestMaskLanes()).isEqualTo(2);
  }
}
