package io.faltung.batch.internal.audio;

import io.faltung.batch.internal.spec.Task;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntConsumer;

/** Moves the positions in a recording's tags with the sound, where a mode has moved its start. */
final class Positions {
  private Positions() {}

  /** Returns a chunk for a recording of this many frames that starts so many frames later. */
  static byte[] moved(Sound.Chunk chunk, ByteOrder order, long shift, long frames, Task task) {
    byte[] moved = chunk.body().clone();
    ByteBuffer body = ByteBuffer.wrap(moved).order(order);
    IntConsumer move =
        at -> {
          long position = Integer.toUnsignedLong(body.getInt(at)) - shift;
          if (position < 0 || position > frames) {
            task.warn("a cue or loop lies outside the output, and is moved to its edge");
          }
          body.putInt(at, (int) Math.max(0, Math.min(frames, position)));
        };
    if (shift == 0) {
      return moved;
    }
    if (chunk.name().equals("cue ")) {
      for (int at = 4; at + 24 <= moved.length; at += 24) {
        // The place in the order of play is the sample's again, or else unused.
        if (body.getInt(at + 4) == body.getInt(at + 20)) {
          move.accept(at + 4);
        }
        move.accept(at + 20);
      }
    } else if (chunk.name().equals("smpl") && moved.length >= 36) {
      for (int at = 36, loops = body.getInt(28);
          loops > 0 && at + 24 <= moved.length;
          at += 24, loops--) {
        move.accept(at + 8);
        move.accept(at + 12);
      }
    } else if (chunk.name().equals("bext") && moved.length >= 346 && body.getLong(338) != 0) {
      body.putLong(338, Math.max(0, body.getLong(338) + shift));
    }
    return moved;
  }
}
