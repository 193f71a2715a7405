package io.faltung.batch.internal.audio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.faltung.batch.internal.base.Xml;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * Keeps a recording's tags true, where the steps have moved its start, changed its rate or changed
 * its loudness.
 *
 * @param result the filtered samples
 */
record TagUpdater(Samples result, ByteOrder order, Task task) {
  /** These hold times or rates in forms that are not rewritten. */
  private static final Set<String> TIMED =
      Set.of("axml", "cart", "plst", "acid", "MARK", "r64m", "_PMX");

  /** Where a {@code bext} chunk has its time, its version, and its five measures of loudness. */
  private static final int BEXT_TIME = 338;

  private static final int BEXT_VERSION = 346;
  private static final int BEXT_LOUDNESS = 412;
  private static final short NOT_MEASURED = 0x7fff;

  /** Returns a chunk's new body, or null if it must be dropped. */
  byte @Nullable [] moved(Sound.Chunk chunk) {
    byte[] moved = chunk.body().clone();
    ByteBuffer body = ByteBuffer.wrap(moved).order(order);
    if (chunk.name().equals("bext")
        && moved.length >= BEXT_LOUDNESS + 10
        && body.getShort(BEXT_VERSION) >= 2) {
      forgetLoudness(body);
    }
    if (shift() == 0 && result.map(0).zoom() == 1) {
      return moved;
    }
    if (chunk.name().equals("iXML")) {
      return movedIxml(moved);
    } else if (chunk.name().equals("cue ")) {
      for (int at = 4; at + 24 <= moved.length; at += 24) {
        // The place in the order of play is the sample's again, or else unused.
        if (body.getInt(at + 4) == body.getInt(at + 20)) {
          move(body, at + 4);
        }
        move(body, at + 20);
      }
    } else if (chunk.name().equals("smpl") && moved.length >= 36) {
      scale(body, 8, 1 / result.map(0).zoom());
      for (int at = 36, loops = body.getInt(28);
          loops > 0 && at + 24 <= moved.length;
          at += 24, loops--) {
        move(body, at + 8);
        move(body, at + 12);
      }
    } else if (chunk.name().equals("bext")
        && moved.length >= BEXT_VERSION
        && body.getLong(BEXT_TIME) != 0) {
      body.putLong(
          BEXT_TIME,
          Math.max(0, Math.round((body.getLong(BEXT_TIME) + shift()) * result.map(0).zoom())));
    } else if (chunk.name().equals("LIST") && moved.length >= 4 && name(moved, 0).equals("adtl")) {
      for (long at = 4;
          at + 16 <= moved.length;
          at += 8 + (Integer.toUnsignedLong(body.getInt((int) at + 4)) + 1 & ~1L)) {
        if (name(moved, (int) at).equals("ltxt")) {
          scale(body, (int) at + 12, result.map(0).zoom());
        }
      }
    } else if (result.map(0).zoom() != 1 && TIMED.contains(chunk.name())) {
      task.warn("the chunk '" + chunk.name() + "' counts samples at the old rate, and is dropped");
      return null;
    }
    return moved;
  }

  private void forgetLoudness(ByteBuffer body) {
    for (int at = BEXT_LOUDNESS; at < BEXT_LOUDNESS + 10; at += 2) {
      if (body.getShort(at) != NOT_MEASURED && body.getShort(at) != 0) {
        task.dropStale(
            "the loudness and peak in its 'bext' chunk were measured before filtering, and are dropped");
      }
      body.putShort(at, NOT_MEASURED);
    }
  }

  private static String name(byte[] body, int at) {
    return new String(body, at, 4, US_ASCII);
  }

  private double shift() {
    return result.map(0).zoom() == 1 ? Math.ceil(result.map(0).shift()) : result.map(0).shift();
  }

  private void move(ByteBuffer body, int at) {
    long position =
        Math.round((Integer.toUnsignedLong(body.getInt(at)) - shift()) * result.map(0).zoom());
    if (position < 0 || position > result.rows().rows()) {
      task.note("a cue or loop lies outside the output, and is moved to its edge");
    }
    body.putInt(at, (int) Math.max(0, Math.min(result.rows().rows(), position)));
  }

  private static void scale(ByteBuffer body, int at, double factor) {
    body.putInt(at, (int) Math.round(Integer.toUnsignedLong(body.getInt(at)) * factor));
  }

  /** Rewrites the rates and the counts of samples in a field recorder's notes. */
  private byte @Nullable [] movedIxml(byte[] body) {
    try {
      Xml notes = Xml.parse(body, "its iXML");
      for (String rate : List.of("FILE_SAMPLE_RATE", "TIMESTAMP_SAMPLE_RATE")) {
        notes
            .all(rate)
            .forEach(
                element -> Xml.change(element, value -> Math.rint(value * result.map(0).zoom())));
      }
      moveCount(notes, "TIMESTAMP_SAMPLES_SINCE_MIDNIGHT_", "LO", "HI", shift());
      moveCount(notes, "BWF_TIME_REFERENCE_", "LOW", "HIGH", shift());
      moveCount(notes, "SYNC_POINT_", "LOW", "HIGH", -shift());
      notes
          .all("SYNC_POINT_EVENT_DURATION")
          .forEach(
              element -> Xml.change(element, value -> Math.rint(value * result.map(0).zoom())));
      return notes.bytes();
    } catch (IOException e) {
      task.warn(e.getMessage() + ", so it is dropped");
      return null;
    }
  }

  /** A count of samples stands in two elements of 32 bits each. */
  private void moveCount(Xml notes, String prefix, String low, String high, double by) {
    for (Element lower : notes.all(prefix + low)) {
      List<Element> upper = Xml.below(lower.getParentNode(), prefix + high);
      double before = Xml.number(lower) + (upper.isEmpty() ? 0 : 0x1p32 * Xml.number(upper.get(0)));
      double after = Math.max(0, Math.rint((before + by) * result.map(0).zoom()));
      Xml.change(lower, value -> after % 0x1p32);
      upper.forEach(element -> Xml.change(element, value -> Math.floor(after / 0x1p32)));
    }
  }
}
