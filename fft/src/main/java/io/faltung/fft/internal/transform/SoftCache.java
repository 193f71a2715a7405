package io.faltung.fft.internal.transform;

import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Tables that are slow to make. A few are kept, softly, so that an idle program can have the memory
 * back. Threads may share it.
 *
 * @param <K> the key, which also decides its table's class
 */
public final class SoftCache<K> {
  private static final int MOST = 40;

  private final Map<K, SoftReference<Object>> tables = new ConcurrentHashMap<>();

  /** Creates an empty cache. */
  public SoftCache() {}

  /**
   * Returns the table that is kept for a key if it will serve, and otherwise makes and keeps one.
   */
  @SuppressWarnings("unchecked") // A key's table is always of one class.
  public <T> T get(K key, Predicate<T> serves, Supplier<T> make) {
    SoftReference<Object> kept = tables.get(key);
    T table = kept == null ? null : (T) kept.get();
    if (table == null || !serves.test(table)) {
      table = make.get();
      if (tables.size() >= MOST) {
        tables.clear();
      }
      tables.put(key, new SoftReference<>(table));
    }
    return table;
  }
}
