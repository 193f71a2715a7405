package io.faltung.batch.internal.picture;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A TIFF or EXIF directory: its fields by tag, and the EXIF and GPS directories that hang from it.
 */
public final class Directory {
  /** The tag that says which way up a picture is stored. */
  public static final int ORIENTATION = 274;

  private static final int X_RESOLUTION = 282;
  private static final int Y_RESOLUTION = 283;
  private static final int RESOLUTION_UNIT = 296;

  /** The tags that point to the EXIF, GPS and interoperability directories. */
  private static final Set<Integer> POINTERS = Set.of(34665, 34853, 40965);

  /** The fields. */
  public final NavigableMap<Integer, Field> fields = new TreeMap<>();

  /** The directories below this one, by the tag that points to each. */
  public final NavigableMap<Integer, Directory> children = new TreeMap<>();

  /** The tags whose values lie outside the file, or have a type that is unknown. */
  public final SortedSet<Integer> unreadable = new TreeSet<>();

  /** Where each field's entry lay in the file. */
  final Map<Integer, Long> places = new HashMap<>();

  /** Where the pointer to the next directory lay. */
  long nextAt;

  private long next;

  /** Gives the bytes of a file. */
  @FunctionalInterface
  public interface Bytes {
    /** Returns some, or throws if the file ends before them. */
    byte[] read(long at, long count) throws IOException;
  }

  /**
   * How a file lays its directories out.
   *
   * @param order its byte order
   * @param big whether it is BigTIFF
   */
  public record Layout(ByteOrder order, boolean big) {
    /**
     * Returns the layout of a file that starts so, a byte a character, or null if it is no TIFF.
     */
    public static @Nullable Layout of(String start) {
      boolean little = start.startsWith("II*\0") || start.startsWith("II+\0");
      return little || start.startsWith("MM\0*") || start.startsWith("MM\0+")
          ? new Layout(
              little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN,
              start.charAt(little ? 2 : 3) == '+')
          : null;
    }

    /** Returns a file's first bytes, which point to its first directory. */
    public byte[] header(long first) {
      ByteBuffer header = ByteBuffer.allocate(2 * word()).order(order);
      header
          .putChar((char) (order == ByteOrder.LITTLE_ENDIAN ? 0x4949 : 0x4d4d))
          .putChar((char) (big ? 43 : 42));
      if (big) {
        header.putChar((char) 8).putChar((char) 0);
      }
      return put(header, first).array();
    }

    /** Returns where a file's first directory lies. */
    public long first(Bytes file) throws IOException {
      return get(ByteBuffer.wrap(file.read(word(), word())).order(order));
    }

    int word() {
      return big ? 8 : 4;
    }

    long get(ByteBuffer buffer) {
      return big ? buffer.getLong() : Integer.toUnsignedLong(buffer.getInt());
    }

    ByteBuffer put(ByteBuffer buffer, long value) {
      return big ? buffer.putLong(value) : buffer.putInt((int) value);
    }
  }

  /** Creates an empty directory. */
  public Directory() {}

  /** Reads the first directory of a TIFF or an EXIF block in memory. */
  public static Directory first(byte[] file) throws IOException {
    Bytes bytes = inMemory(file);
    Layout layout = Layout.of(new String(bytes.read(0, 4), ISO_8859_1));
    if (layout == null) {
      throw new EOFException();
    }
    return read(bytes, layout, layout.first(bytes));
  }

  static Bytes inMemory(byte[] file) {
    return (at, count) -> {
      if (at < 0 || count < 0 || count > file.length - at) {
        throw new EOFException();
      }
      return Arrays.copyOfRange(file, (int) at, (int) (at + count));
    };
  }

  /** Reads the directory at a place. */
  public static Directory read(Bytes file, Layout layout, long at) throws IOException {
    return read(file, layout, at, 0);
  }

  private static Directory read(Bytes file, Layout layout, long at, int depth) throws IOException {
    int word = layout.word();
    ByteBuffer head = ByteBuffer.wrap(file.read(at, layout.big ? 8 : 2)).order(layout.order);
    long count = layout.big ? head.getLong() : head.getChar();
    if (count < 0 || count > 0xffff) {
      throw new IOException("a directory of " + count + " tags is damaged");
    }
    ByteBuffer entries =
        ByteBuffer.wrap(file.read(at + head.limit(), count * (4 + 2 * word) + word))
            .order(layout.order);
    Directory directory = new Directory();
    for (int i = 0; i < count; i++) {
      int tag = entries.getChar();
      directory.places.put(tag, at + head.limit() + entries.position() - 2);
      int type = entries.getChar();
      long size = layout.get(entries) * Field.size(type);
      int inline = entries.position();
      long place = layout.get(entries);
      try {
        if (Field.size(type) == 0 || size < 0) {
          throw new IOException("unknown type");
        }
        Field field =
            new Field(
                type,
                size <= word
                    ? Arrays.copyOfRange(entries.array(), inline, inline + (int) size)
                    : file.read(place, size),
                layout.order);
        if (!POINTERS.contains(tag)) {
          directory.fields.putIfAbsent(tag, field);
        } else if (depth < 2 && size > 0 && field.number(0) > 0) {
          directory.children.put(tag, read(file, layout, (long) field.number(0), depth + 1));
        }
      } catch (IOException beyondTheFile) {
        directory.unreadable.add(tag);
      }
    }
    directory.nextAt = at + head.limit() + entries.position();
    directory.next = layout.get(entries);
    return directory;
  }

  /** Returns where the next directory lay in the file, or 0. */
  public long next() {
    return next;
  }

  /** Returns a field's first value. */
  public double number(int tag, double otherwise) {
    Field field = fields.get(tag);
    return field == null || field.count() == 0 ? otherwise : field.number(0);
  }

  /** Returns a field's values; none if it is absent. */
  public double[] numbers(int tag) {
    Field field = fields.get(tag);
    return field == null ? new double[0] : field.numbers();
  }

  /** Returns a field's text; nothing if it is absent. */
  public String text(int tag) {
    Field field = fields.get(tag);
    return field == null ? "" : field.text();
  }

  /** Returns a field's bytes, or null. */
  public byte @Nullable [] bytes(int tag) {
    Field field = fields.get(tag);
    return field == null ? null : field.data();
  }

  /** Returns the orientation, from 1 to 8. */
  public int orientation() {
    return (int) number(ORIENTATION, 1);
  }

  /** Returns the dots an inch across and down, or null. */
  public double @Nullable [] dpi() {
    double unit = number(RESOLUTION_UNIT, 2);
    return unit == 1
        ? null
        : Tags.dpi(number(X_RESOLUTION, 0), number(Y_RESOLUTION, 0), unit == 3 ? 2.54 : 1);
  }

  /** Returns a copy with the fields that a test keeps, and with no children. */
  public Directory keeping(IntPredicate kept) {
    Directory copy = new Directory();
    for (Map.Entry<Integer, Field> entry : fields.entrySet()) {
      if (kept.test(entry.getKey())) {
        copy.fields.put(entry.getKey(), entry.getValue());
      }
    }
    return copy;
  }

  /** Tells whether this holds nothing. */
  public boolean isEmpty() {
    return fields.isEmpty() && children.isEmpty();
  }

  /**
   * Returns this with its values and children, to lie at an even place; if another follows, it does
   * so at once.
   */
  public byte[] encode(Layout layout, long at, boolean last) {
    int word = layout.word();
    SortedSet<Integer> tags = new TreeSet<>(fields.keySet());
    tags.addAll(children.keySet());
    ByteBuffer entries =
        ByteBuffer.allocate((layout.big ? 8 : 2) + tags.size() * (4 + 2 * word) + word)
            .order(layout.order);
    if (layout.big) {
      entries.putLong(tags.size());
    } else {
      entries.putChar((char) tags.size());
    }
    ByteArrayOutputStream rest = new ByteArrayOutputStream();
    for (int tag : tags) {
      long place = at + entries.limit() + rest.size();
      Directory child = children.get(tag);
      if (child != null) {
        rest.writeBytes(child.encode(layout, place, true));
      }
      Field field = child != null ? Field.longs(place) : Objects.requireNonNull(fields.get(tag));
      byte[] data = field.in(layout.order);
      layout.put(entries.putChar((char) tag).putChar((char) field.type()), field.count());
      if (data.length <= word) {
        entries.put(Arrays.copyOf(data, word));
      } else {
        layout.put(entries, place);
        rest.writeBytes(Arrays.copyOf(data, data.length + data.length % 2));
      }
    }
    layout.put(entries, last ? 0 : at + entries.limit() + rest.size());
    return ByteBuffer.allocate(entries.limit() + rest.size())
        .put(entries.flip())
        .put(rest.toByteArray())
        .array();
  }
}
