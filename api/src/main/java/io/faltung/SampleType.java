package io.faltung;

import io.faltung.core.internal.ByteStorage;
import io.faltung.core.internal.ShortStorage;
import io.faltung.core.internal.Storage;
import io.faltung.internal.element.StoredSamples;
import io.faltung.simd.internal.SampleLeaves;
import io.faltung.simd.internal.SignedShortSamples;
import io.faltung.simd.internal.UnsignedByteSamples;
import io.faltung.simd.internal.UnsignedShortSamples;

/**
 * A way in which pictures and recordings store their samples, for {@link Plan#on}. Values are taken
 * as they stand, not scaled to one.
 *
 * @param <B> the array
 */
public final class SampleType<B> {
  /** Bytes, read as 0 to 255. */
  public static final SampleType<byte[]> UNSIGNED_BYTE =
      new SampleType<>("unsigned bytes", ByteStorage.INSTANCE, new UnsignedByteSamples());

  /** Shorts, read as 0 to 65,535. */
  public static final SampleType<short[]> UNSIGNED_SHORT =
      new SampleType<>("unsigned shorts", ShortStorage.INSTANCE, new UnsignedShortSamples());

  /** Shorts, read as −32,768 to 32,767. */
  public static final SampleType<short[]> SHORT =
      new SampleType<>("shorts", ShortStorage.INSTANCE, new SignedShortSamples());

  private final String name;
  private final StoredSamples<B> samples;

  private SampleType(String name, Storage<B> storage, SampleLeaves<B> leaves) {
    this.name = name;
    samples = new StoredSamples<>(storage, leaves);
  }

  StoredSamples<B> samples() {
    return samples;
  }

  @Override
  public String toString() {
    return name;
  }
}
