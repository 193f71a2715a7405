package io.faltung.batch.internal.fits;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.format.Scale;
import io.faltung.batch.internal.rows.Codec;
import io.faltung.batch.types.NumberType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;

/**
 * A header and its data in a FITS file.
 *
 * @param start where the header starts
 * @param size the bytes of the data, without padding
 */
record Hdu(Header header, long start, long size, boolean isImage) {
  long dataAt() {
    return start + header.size();
  }

  long end() {
    return dataAt() + Header.padded(size);
  }

  /** Returns the type of the numbers in the file: bytes are unsigned, and all else is signed. */
  static NumberType stored(int bitpix) throws IOException {
    NumberType type = Codec.type(Math.abs(bitpix), bitpix != 8, bitpix < 0);
    if (type == null || type == NumberType.FLOAT16) {
      throw new IOException("BITPIX is " + bitpix + ", which FITS does not have");
    }
    return type;
  }

  /** Returns the offset with which FITS stores a type of the other signedness. */
  static double zero(NumberType type) {
    if (type.isFloat() || type.isSigned() == (type.bits() > 8)) {
      return 0;
    }
    return type.bits() == 8 ? -128 : Math.scalb(0.5, type.bits());
  }

  /** Returns the type of its numbers: that of the other signedness, if its scale says just that. */
  NumberType type() throws IOException {
    NumberType stored = stored((int) header.number("BITPIX", 0));
    NumberType other =
        Objects.requireNonNull(Codec.type(stored.bits(), !stored.isSigned(), stored.isFloat()));
    return header.number("BSCALE", 1) == 1 && header.number("BZERO", 0) == zero(other)
        ? other
        : stored;
  }

  /** Returns what the numbers of that type stand for. */
  Scale scale() throws IOException {
    return Scale.of(header.number("BSCALE", 1), header.number("BZERO", 0) - zero(type()));
  }

  /** Returns the number that marks a gap among integers of a type, or NaN. */
  static double blank(Header header, NumberType type) {
    return type.isFloat() ? Double.NaN : zero(type) + header.number("BLANK", Double.NaN);
  }

  /**
   * Throws if it declares a DATASUM, the ones' complement sum of its data in words of 32 bits, that
   * does not hold.
   */
  void requireSum(FileBytes file) throws IOException {
    double declared = header.number("DATASUM", 0);
    long sum = 0;
    for (long done = 0; declared != 0 && done < size; done += 1 << 18) {
      byte[] bytes = file.bytes(dataAt() + done, Math.min(1 << 18, size - done));
      ByteBuffer words =
          ByteBuffer.wrap(
              bytes.length % 4 == 0 ? bytes : Arrays.copyOf(bytes, bytes.length / 4 * 4 + 4));
      while (words.hasRemaining()) {
        sum += Integer.toUnsignedLong(words.getInt());
      }
      while (sum >>> 32 != 0) {
        sum = (sum & 0xffff_ffffL) + (sum >>> 32);
      }
    }
    if ((double) sum != declared) {
      throw new IOException(
          "its data does not match its DATASUM card, so it is damaged or has been edited; if it is sound, 'fitscheck --write --force' renews the card");
    }
  }
}
