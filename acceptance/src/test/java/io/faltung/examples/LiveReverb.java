package io.faltung.examples;

import io.faltung.Convolution;
import io.faltung.LiveConvolution;
import io.faltung.core.Grid;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.Random;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.SourceDataLine;
import javax.sound.sampled.UnsupportedAudioFileException;

/** Plays a 16-bit WAV file through a synthetic hall, on the default sound device. */
public final class LiveReverb {
  private static final int BLOCK = 256;

  private LiveReverb() {}

  /** Takes the file's name. */
  public static void main(String[] arguments)
      throws IOException, LineUnavailableException, UnsupportedAudioFileException {
    try (AudioInputStream sound = AudioSystem.getAudioInputStream(new File(arguments[0]));
        SourceDataLine line = AudioSystem.getSourceDataLine(sound.getFormat())) {
      float[] hall = new float[2 * (int) sound.getFormat().getSampleRate()];
      Random random = new Random(1);
      for (int i = 0; i < hall.length; i++) {
        hall[i] =
            (float)
                (i == 0 ? 0.5 : 0.003 * random.nextGaussian() * Math.exp(-7.0 * i / hall.length));
      }
      play(sound, hall, line);
    }
  }

  /** Plays a sound and then its reverberation. The line's {@code write} keeps the pace. */
  static void play(AudioInputStream sound, float[] response, SourceDataLine line)
      throws IOException, LineUnavailableException {
    AudioFormat format = sound.getFormat();
    if (format.getSampleSizeInBits() != 16
        || !format.getEncoding().equals(AudioFormat.Encoding.PCM_SIGNED)) {
      throw new IOException("this example plays 16-bit PCM, not " + format);
    }
    LiveConvolution<float[]> reverb =
        Convolution.ofFloats().live(Grid.of(response), format.getChannels(), BLOCK);
    byte[] bytes = new byte[BLOCK * format.getFrameSize()];
    ShortBuffer words =
        ByteBuffer.wrap(bytes)
            .order(format.isBigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
            .asShortBuffer();
    float[] block = new float[words.capacity()];
    line.open(format, 4 * bytes.length);
    line.start();
    for (int tail = response.length; tail > 0; ) {
      int read = sound.readNBytes(bytes, 0, bytes.length);
      tail -= BLOCK - read / format.getFrameSize();
      for (int i = 0; i < block.length; i++) {
        block[i] = 2 * i < read ? words.get(i) : 0;
      }
      reverb.push(block, block, BLOCK);
      for (int i = 0; i < block.length; i++) {
        words.put(
            i, (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(block[i]))));
      }
      line.write(bytes, 0, bytes.length);
    }
    line.drain();
  }
}
