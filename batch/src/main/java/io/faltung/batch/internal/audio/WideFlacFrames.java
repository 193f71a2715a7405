package io.faltung.batch.internal.audio;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decodes FLAC frames of more than 24 bits, as RFC 9639 gives them. The library's codec stops at
 * 24. The file's MD5 sum checks the result.
 */
final class WideFlacFrames {
  /** The coefficients of the fixed predictors, by their order. */
  private static final long[][] FIXED = {{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}};

  private static final int LEFT_AND_SIDE = 8;
  private static final int SIDE_AND_RIGHT = 9;
  private static final int MID_AND_SIDE = 10;

  private final InputStream in;
  private final int channels;
  private final int depth;
  private long buffer;
  private int buffered;

  /** Reads from the first frame on. */
  WideFlacFrames(InputStream in, int channels, int depth) {
    this.in = in;
    this.channels = channels;
    this.depth = depth;
  }

  /** Returns the next frame's samples by channel, or null if no frame follows. */
  int @Nullable [][] next() throws IOException {
    buffered = 0;
    if (in.read() != 0xff) {
      return null;
    }
    bits(8);
    int sizeCode = (int) bits(4);
    int rateCode = (int) bits(4);
    int layout = (int) bits(4);
    bits(4);
    // The frame's number is spelled as in UTF-8.
    in.skipNBytes(Math.max(0, Integer.numberOfLeadingZeros(~((int) bits(8) << 24)) - 1));
    int count =
        sizeCode == 1
            ? 192
            : sizeCode < 6
                ? 144 << sizeCode
                : sizeCode < 8 ? (int) bits(8 * (sizeCode - 5)) + 1 : 1 << sizeCode;
    // The rate, if it is spelled out, and the header's checksum
    in.skipNBytes((rateCode == 12 ? 1 : rateCode == 13 || rateCode == 14 ? 2 : 0) + 1L);
    long[][] coded = new long[channels][];
    for (int channel = 0; channel < channels; channel++) {
      boolean side = layout >= LEFT_AND_SIDE && channel == (layout == SIDE_AND_RIGHT ? 0 : 1);
      coded[channel] = subframe(count, depth + (side ? 1 : 0));
    }
    in.skipNBytes(2);
    for (int i = 0; i < count && layout >= LEFT_AND_SIDE; i++) {
      long side = coded[layout == SIDE_AND_RIGHT ? 0 : 1][i];
      coded[0][i] =
          layout == SIDE_AND_RIGHT
              ? side + coded[1][i]
              : layout == MID_AND_SIDE
                  ? (((coded[0][i] << 1) | (side & 1)) + side) >> 1
                  : coded[0][i];
      coded[1][i] = coded[0][i] - side;
    }
    return Arrays.stream(coded)
        .map(samples -> Arrays.stream(samples).mapToInt(sample -> (int) sample).toArray())
        .toArray(int[][]::new);
  }

  private long[] subframe(int count, int width) throws IOException {
    int kind = (int) bits(7);
    int wasted = bits(1) == 0 ? 0 : (int) zeros() + 1;
    long[] samples = new long[count];
    int order = kind == 0 ? 1 : kind == 1 ? count : kind >= 32 ? kind - 31 : kind - 8;
    for (int i = 0; i < order; i++) {
      samples[i] = signed(width - wasted);
    }
    if (kind == 0) {
      Arrays.fill(samples, samples[0]);
    } else if (kind > 1) {
      long[] coefficients = kind >= 32 ? new long[order] : FIXED[order];
      int precision = kind >= 32 ? (int) bits(4) + 1 : 0;
      int shift = kind >= 32 ? (int) signed(5) : 0;
      for (int j = 0; j < order && kind >= 32; j++) {
        coefficients[j] = signed(precision);
      }
      residuals(samples, order);
      for (int i = order; i < count; i++) {
        long prediction = 0;
        for (int j = 0; j < order; j++) {
          prediction += coefficients[j] * samples[i - 1 - j];
        }
        samples[i] += prediction >> shift;
      }
    }
    Arrays.setAll(samples, i -> samples[i] << wasted);
    return samples;
  }

  /** Reads Rice codes, in partitions that each have a parameter of their own. */
  private void residuals(long[] into, int first) throws IOException {
    int parameterBits = 4 + (int) bits(2);
    int partitions = 1 << bits(4);
    for (int partition = 1, i = first; partition <= partitions; partition++) {
      int parameter = (int) bits(parameterBits);
      int plainBits = parameter == (1 << parameterBits) - 1 ? (int) bits(5) : -1;
      for (; i < into.length / partitions * partition; i++) {
        long folded = plainBits >= 0 ? 0 : (zeros() << parameter) | bits(parameter);
        into[i] = plainBits >= 0 ? signed(plainBits) : (folded >>> 1) ^ -(folded & 1);
      }
    }
  }

  private long bits(int count) throws IOException {
    for (; buffered < count; buffered += 8) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException();
      }
      buffer = (buffer << 8) | next;
    }
    buffered -= count;
    return (buffer >>> buffered) & ((1L << count) - 1);
  }

  private long signed(int count) throws IOException {
    return bits(count) << (64 - count) >> (64 - count);
  }

  private long zeros() throws IOException {
    long count = 0;
    while (bits(1) == 0) {
      count++;
    }
    return count;
  }
}
