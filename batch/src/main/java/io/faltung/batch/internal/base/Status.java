package io.faltung.batch.internal.base;

import org.jspecify.annotations.Nullable;

/** Lets a long step say what it is doing before its file is done. Only the command line listens. */
public final class Status {
  private static volatile @Nullable Listener listener;

  private Status() {}

  /** Shows what steps say. Any thread may call it. */
  public interface Listener {
    /** Takes a line that should stay. */
    void announce(String line);

    /** Takes a line that the next one replaces. */
    void update(String line);
  }

  /** Sets who listens; null for no one. */
  public static void listen(@Nullable Listener chosen) {
    listener = chosen;
  }

  /** Says a line, which stays or is replaced by the next. */
  public static void say(String line, boolean stays) {
    Listener now = listener;
    if (now != null && stays) {
      now.announce(line);
    } else if (now != null) {
      now.update(line);
    }
  }
}
