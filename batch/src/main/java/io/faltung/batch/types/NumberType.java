package io.faltung.batch.types;

import java.util.Locale;

/** A type that a file stores its samples in. Not every format holds every one. */
public enum NumberType {
  /** 0 to 255. */
  UINT8(8, 'u'),
  /** −128 to 127. */
  INT8(8, 'i'),
  /** 0 to 65,535. */
  UINT16(16, 'u'),
  /** −32,768 to 32,767. */
  INT16(16, 'i'),
  /** Signed, in three bytes; for audio. */
  INT24(24, 'i'),
  /** Unsigned, in four bytes. */
  UINT32(32, 'u'),
  /** Signed, in four bytes. */
  INT32(32, 'i'),
  /** Unsigned, in eight bytes. */
  UINT64(64, 'u'),
  /** Signed, in eight bytes. */
  INT64(64, 'i'),
  /** IEEE 754 half precision. */
  FLOAT16(16, 'f'),
  /** IEEE 754 single precision. */
  FLOAT32(32, 'f'),
  /** IEEE 754 double precision. */
  FLOAT64(64, 'f');

  private final int bits;
  private final char kind;

  NumberType(int bits, char kind) {
    this.bits = bits;
    this.kind = kind;
  }

  /** Returns the size of a sample in bits. */
  public int bits() {
    return bits;
  }

  /** Tells whether this is a floating-point type. */
  public boolean isFloat() {
    return kind == 'f';
  }

  /** Tells whether this holds negative values. */
  public boolean isSigned() {
    return kind != 'u';
  }

  /** Returns the name that {@code --type} takes, such as {@code uint16}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
