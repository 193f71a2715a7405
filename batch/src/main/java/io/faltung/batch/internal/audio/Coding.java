package io.faltung.batch.internal.audio;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * How one sample is stored. Decoded values have a full scale of one. Of PCM's bits only the top
 * {@code bits} count, and the rest are zero.
 *
 * @param tag WAV's number for the coding
 * @param bytes the size of a sample
 * @param bigEndian their order
 * @param bits the number of significant bits
 */
public record Coding(int tag, int bytes, boolean bigEndian, int bits) {
  static final int PCM = 1;
  static final int FLOAT = 3;
  static final int A_LAW = 6;
  static final int MU_LAW = 7;

  /** AIFF's bytes are signed, where WAV's are not. No WAV file has this tag. */
  static final int SIGNED_BYTES = -1;

  static Coding of(int tag, int bytes, int bits, ByteOrder order) throws IOException {
    boolean known =
        tag == PCM
            ? bytes >= 1 && bytes <= 8
            : tag == FLOAT
                ? bytes == 4 || bytes == 8
                : (tag == A_LAW || tag == MU_LAW) && bytes == 1;
    if (!known) {
      String name =
          switch (tag) {
            case 2, 0x11 -> "ADPCM";
            case 0x31 -> "GSM";
            case 0x50, 0x55 -> "MPEG";
            default -> String.format("the coding 0x%04x with %d bytes a sample", tag, bytes);
          };
      throw new IOException(name + " is not PCM, float, µ-law or A-law");
    }
    return new Coding(
        tag,
        bytes,
        order == ByteOrder.BIG_ENDIAN,
        tag == PCM && bits > 1 && bits < 8 * bytes ? bits : 8 * bytes);
  }

  /** Tells whether this is the commonest coding, which has loops of its own. */
  boolean isShorts() {
    return tag == PCM && bytes == 2 && bits == 16 && !bigEndian;
  }

  boolean isInteger() {
    return tag == PCM;
  }

  /** Tells whether a sample can have more bits than a double holds. */
  boolean isWide() {
    return tag == PCM && bits > 48;
  }

  /** Returns the greatest value. */
  double top() {
    return tag == PCM ? 1 - Math.scalb(1.0, 1 - Math.min(bits, 48)) : 1;
  }

  /** Returns a sample's bits, at the top of a long. The buffer has eight bytes to spare. */
  long word(ByteBuffer data, int at) {
    long word = data.getLong(at);
    return bigEndian ? word & (-1L << (64 - 8 * bytes)) : word << (64 - 8 * bytes);
  }

  void putBits(ByteBuffer data, int at, long bits) {
    if (bytes == 2) {
      data.putShort(at, (short) (bits >> 48));
      return;
    }
    for (int i = 0; i < bytes; i++) {
      data.put(at + (bigEndian ? i : bytes - 1 - i), (byte) (bits >> (56 - 8 * i)));
    }
  }

  double decode(long bits) {
    return switch (tag) {
      case PCM -> (double) (bytes == 1 ? bits ^ Long.MIN_VALUE : bits) * 0x1p-63;
      case SIGNED_BYTES -> (double) bits * 0x1p-63;
      case FLOAT ->
          bytes == 4 ? Float.intBitsToFloat((int) (bits >> 32)) : Double.longBitsToDouble(bits);
      default -> (bits < 0 ? 1 : -1) * level((int) (bits >> 56 ^ mask()) & 0x7f) / 32768.0;
    };
  }

  /** Returns the bits of the nearest value; beyond the range, those of its end. */
  long encode(double value) {
    if (tag == FLOAT) {
      return bytes == 4
          ? (long) Float.floatToRawIntBits((float) value) << 32
          : Double.doubleToRawLongBits(value);
    }
    if (tag == PCM) {
      double scale = (double) (1L << (bits - 2)) * 2;
      long word = (long) (Math.rint(value * scale) * (1L << (64 - bits))) & -1L << (64 - bits);
      return bytes == 1 ? word ^ Long.MIN_VALUE : word;
    }
    int code = 0;
    for (int bit = 64; bit > 0; bit >>= 1) {
      code |= Math.abs(value) * 65536 >= level((code | bit) - 1) + level(code | bit) ? bit : 0;
    }
    return (long) ((code ^ mask()) | (value < 0 ? 0 : 0x80)) << 56;
  }

  /** Tells whether a value is beyond the range, by more than rounding. */
  boolean clips(double value) {
    double half = tag == PCM ? 0.5 / (1L << (Math.min(bits, 48) - 1)) : 0;
    return tag != FLOAT && !(value >= -1 - half && value < 1 + (bits > 48 ? half : -half));
  }

  private int mask() {
    return tag == MU_LAW ? 0x7f : 0x55;
  }

  /** G.711: the size, out of 32,768, of a code's three bits of segment and four of step. */
  private int level(int code) {
    int segment = code >> 4;
    int step = code & 15;
    if (tag == MU_LAW) {
      return ((8 * step + 132) << segment) - 132;
    }
    return segment == 0 ? 16 * step + 8 : (16 * step + 264) << (segment - 1);
  }
}
