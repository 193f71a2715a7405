package io.faltung.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.lang.reflect.Proxy;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.SourceDataLine;
import org.junit.jupiter.api.Test;

class LiveReverbTest {
  @Test
  void theLineGetsTheSoundAndItsEcho() throws Exception {
    ByteArrayOutputStream played = new ByteArrayOutputStream();
    SourceDataLine line =
        (SourceDataLine)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {SourceDataLine.class},
                (self, method, arguments) -> {
                  if (method.getName().equals("write")) {
                    played.write((byte[]) arguments[0], (int) arguments[1], (int) arguments[2]);
                    return arguments[2];
                  }
                  return null;
                });
    float[] echo = new float[1001];
    echo[0] = 1;
    echo[1000] = 0.5f;
    LiveReverb.play(
        new AudioInputStream(
            new ByteArrayInputStream(new byte[] {0, 100, 0, 40}),
            new AudioFormat(8000, 16, 2, true, true),
            1),
        echo,
        line);
    byte[] expected = new byte[4 * 1024];
    expected[1] = 100;
    expected[3] = 40;
    expected[4001] = 50;
    expected[4003] = 20;
    assertThat(played.toByteArray()).isEqualTo(expected);
  }
}
