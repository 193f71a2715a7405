package io.faltung.batch.internal.rows;

import java.util.IdentityHashMap;

/** One worker's arrays, kept from strip to strip. Their contents are arbitrary. */
public final class Buffers {
  /** Whether values are floats. */
  public final boolean single;

  /** The threads that this worker may use within a strip. */
  public final int threads;

  private final IdentityHashMap<Object, Values> values = new IdentityHashMap<>();
  private final IdentityHashMap<Object, byte[]> bytes = new IdentityHashMap<>();

  /** Creates a set that holds nothing yet. */
  public Buffers(boolean single, int threads) {
    this.single = single;
    this.threads = threads;
  }

  /** Returns an owner's array, of exactly this many values. */
  public Values values(Object owner, int count) {
    Values kept = values.get(owner);
    if (kept == null || kept.length() != count) {
      kept = new Values(single, count);
      values.put(owner, kept);
    }
    return kept;
  }

  /** Returns an owner's array, of exactly this many bytes. */
  byte[] exactly(Object owner, int count) {
    if (bytes(owner, count).length > count) {
      bytes.remove(owner);
    }
    return bytes(owner, count);
  }

  /** Returns an owner's array, of at least this many bytes. */
  public byte[] bytes(Object owner, int count) {
    byte[] kept = bytes.get(owner);
    if (kept == null || kept.length < count) {
      kept = new byte[count];
      bytes.put(owner, kept);
    }
    return kept;
  }
}
