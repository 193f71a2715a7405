package io.faltung.core.internal;

import java.lang.reflect.Method;
import java.nio.Buffer;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Finds whether two arrays or buffers share memory, as a buffer does with its slices and
 * duplicates. From JDK 22 a {@code MemorySegment} says so. Before that only {@code sun.misc.Unsafe}
 * can, and it is used to read fields alone. Two mappings of one file have different addresses, and
 * are not found.
 */
final class Addresses {
  private Addresses() {}

  /**
   * Returns by how many numbers the second starts after the first, or nothing if they are in
   * different memory.
   */
  static OptionalDouble distance(Object first, Object second) {
    if (!(first instanceof Buffer) && !(second instanceof Buffer)) {
      return first == second ? OptionalDouble.of(0) : OptionalDouble.empty();
    }
    if (!(NioBuffers.wrapped(first) instanceof Buffer a
            && NioBuffers.wrapped(second) instanceof Buffer b)
        || a.isDirect() != b.isDirect()) {
      return OptionalDouble.empty();
    }
    if (a.hasArray() && b.hasArray()) {
      return a.array() == b.array()
          ? OptionalDouble.of(b.arrayOffset() - a.arrayOffset())
          : OptionalDouble.empty();
    }
    try {
      Long bytes = Runtime.version().feature() >= 22 ? bySegments(a, b) : byFields(a, b);
      return bytes == null ? OptionalDouble.empty() : OptionalDouble.of((double) bytes / size(a));
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(
          "nothing can confirm that two buffers lie apart, without the module jdk.unsupported", e);
    }
  }

  /** Tells whether only this thread may use some storage, as with a confined arena's buffer. */
  static boolean isConfined(Object storage) {
    try {
      return storage instanceof Buffer buffer
          && buffer.isDirect()
          && Runtime.version().feature() >= 21
          && !(Boolean)
              Segments.IS_ACCESSIBLE.invoke(Segments.OF.invoke(null, buffer), Segments.OTHER);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this JDK's memory segments are not as expected", e);
    }
  }

  /** The methods of {@code MemorySegment}, which code for Java 17 cannot name. */
  private static final class Segments {
    /** A thread that owns nothing, and is never started. */
    static final Thread OTHER = new Thread(null, null, "faltung-unstarted", 0, false);

    static final Method OF = method("ofBuffer", Buffer.class);
    static final Method IS_ACCESSIBLE = method("isAccessibleBy", Thread.class);

    static Method method(String name, Class<?>... parameters) {
      try {
        return Class.forName("java.lang.foreign.MemorySegment").getMethod(name, parameters);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("this JDK has no MemorySegment." + name, e);
      }
    }
  }

  private static int size(Buffer buffer) {
    Class<?> type = NioBuffers.elementType(buffer);
    return type == byte.class
        ? 1
        : type == short.class ? 2 : type == int.class || type == float.class ? 4 : 8;
  }

  private static @Nullable Long bySegments(Buffer a, Buffer b) throws ReflectiveOperationException {
    Class<?> segment = Class.forName("java.lang.foreign.MemorySegment");
    Object first = Segments.OF.invoke(null, a);
    Object second = Segments.OF.invoke(null, b);
    if (((Optional<?>) segment.getMethod("asOverlappingSlice", segment).invoke(first, second))
        .isEmpty()) {
      return null;
    }
    Method address = segment.getMethod("address");
    return (Long) address.invoke(second) - (Long) address.invoke(first);
  }

  private static @Nullable Long byFields(Buffer a, Buffer b) throws ReflectiveOperationException {
    boolean sameMemory = a.isDirect() || array(a) == array(b);
    return sameMemory ? (Long) field(b, "address") - (Long) field(a, "address") : null;
  }

  /** A heap buffer has its array in "hb", unless it is a view of the bytes in "bb". */
  private static Object array(Object buffer) throws ReflectiveOperationException {
    return field(
        buffer.getClass().getSimpleName().startsWith("ByteBufferAs") ? field(buffer, "bb") : buffer,
        "hb");
  }

  private static Object field(Object owner, String name) throws ReflectiveOperationException {
    Class<?> unsafe = Class.forName("sun.misc.Unsafe");
    java.lang.reflect.Field instance = unsafe.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
      for (java.lang.reflect.Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          Object offset =
              unsafe
                  .getMethod("objectFieldOffset", java.lang.reflect.Field.class)
                  .invoke(instance.get(null), field);
          return unsafe
              .getMethod(
                  field.getType() == long.class ? "getLong" : "getObject", Object.class, long.class)
              .invoke(instance.get(null), owner, offset);
        }
      }
    }
    throw new NoSuchFieldException(name);
  }
}
