package io.faltung.batch.internal.base;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A file and its sidecars, which arrive together or not at all. All are first written under
 * temporary names. A journal then lists the renames, so that the next job can finish them after a
 * kill; a failure undoes them. The main file goes last.
 */
public final class Delivery implements Closeable {
  /**
   * The ending of a journal, which lists each rename within its folder as two names and their
   * ending zeros.
   */
  static final String JOURNAL = ".renames";

  private static final Object RENAMING = new Object();
  private static boolean stopped;

  private final AtomicFile main;
  private final boolean inPlace;
  private final List<AtomicFile> sidecars = new ArrayList<>();
  private final Set<Path> stale = new LinkedHashSet<>();

  private record Rename(Path from, Path to) {}

  /** Checks that the main file may be written. */
  public Delivery(Path output, boolean overwrite, boolean inPlace) throws IOException {
    main = new AtomicFile(output, overwrite);
    this.inPlace = inPlace;
  }

  /** Writes the main file. */
  public void write(AtomicFile.Content content) throws IOException {
    main.fill(content, inPlace);
  }

  /** Writes a sidecar, unless a link has led to it already. */
  public void write(Path sidecar, AtomicFile.Content content) throws IOException {
    AtomicFile file = new AtomicFile(sidecar, true);
    if (sidecars.stream().anyMatch(other -> other.target.equals(file.target))) {
      file.close();
      return;
    }
    sidecars.add(file);
    file.fill(content, inPlace);
  }

  /** Adds a sidecar to be deleted. */
  public void delete(Path sidecar) {
    stale.add(sidecar.toAbsolutePath());
  }

  /** Gives every file its name. */
  public void commit() throws IOException {
    if (sidecars.isEmpty() && stale.isEmpty()) {
      main.rename();
      return;
    }
    List<Rename> renames = new ArrayList<>();
    List<Path> spent = new ArrayList<>();
    for (Path old :
        Stream.concat(stale.stream(), sidecars.stream().map(file -> file.target)).toList()) {
      if (Files.exists(old, LinkOption.NOFOLLOW_LINKS)) {
        spent.add(old.resolveSibling(AtomicFile.temporaryName()));
        renames.add(new Rename(old, spent.get(spent.size() - 1)));
      }
    }
    sidecars.forEach(file -> renames.add(new Rename(file.temporary, file.target)));
    synchronized (RENAMING) {
      if (stopped) {
        throw new IOException("the job was stopped");
      }
      Path journal = main.temporary.resolveSibling(AtomicFile.temporaryName() + JOURNAL);
      try (FileChannel channel =
          FileChannel.open(journal, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        AtomicFile.tryLock(channel);
        record(renames, new Output(channel));
        perform(renames);
      } finally {
        Files.deleteIfExists(journal);
      }
    }
    for (Path old : spent) {
      Files.deleteIfExists(old);
    }
  }

  private void record(List<Rename> renames, Output journal) throws IOException {
    StringBuilder text = new StringBuilder();
    for (Rename rename :
        Stream.concat(renames.stream(), Stream.of(new Rename(main.temporary, main.target)))
            .toList()) {
      if (Files.isSameFile(
          Objects.requireNonNull(rename.from.getParent()),
          Objects.requireNonNull(main.temporary.getParent()))) {
        text.append(rename.from.getFileName())
            .append('\0')
            .append(rename.to.getFileName())
            .append('\0');
      }
    }
    // A journal that was cut off lacks this last zero.
    journal.write(text.append('\0').toString().getBytes(UTF_8));
    journal.flush();
  }

  private void perform(List<Rename> renames) throws IOException {
    int done = 0;
    try {
      for (; done < renames.size(); done++) {
        Files.move(renames.get(done).from, renames.get(done).to, StandardCopyOption.ATOMIC_MOVE);
      }
      main.rename();
    } catch (IOException e) {
      while (--done >= 0) {
        Files.move(renames.get(done).to, renames.get(done).from, StandardCopyOption.ATOMIC_MOVE);
      }
      throw e;
    }
  }

  /** Finishes the renames of a job that has died, and deletes its journal. */
  static void resume(Path journal) {
    synchronized (RENAMING) {
      try (FileChannel channel =
          FileChannel.open(
              journal,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              LinkOption.NOFOLLOW_LINKS)) {
        if (!AtomicFile.tryLock(channel)) {
          return;
        }
        String text = new FileBytes(channel).text(0, 1 << 16);
        String[] names =
            text.endsWith("\0\0")
                ? new String(text.getBytes(ISO_8859_1), UTF_8).split("\0", 0)
                : new String[0];
        for (int i = 0; i + 1 < names.length; i += 2) {
          Path from = journal.resolveSibling(Names.own(names[i]));
          Path to = journal.resolveSibling(Names.own(names[i + 1]));
          // An old file is set aside once, and a new one arrives if it has not yet.
          boolean due =
              AtomicFile.isTemporary(names[i])
                  || (AtomicFile.isTemporary(names[i + 1])
                      && !Files.exists(to, LinkOption.NOFOLLOW_LINKS)
                      && Files.exists(journal.resolveSibling(Names.own(names[names.length - 2]))));
          if (due && Files.exists(from, LinkOption.NOFOLLOW_LINKS)) {
            Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
          }
        }
        Files.delete(journal);
      } catch (IOException notOurs) {
        // It stays for a job that is allowed to finish it.
      }
    }
  }

  /** Waits for the renames under way, and lets no more begin. */
  static void stop() {
    synchronized (RENAMING) {
      stopped = true;
    }
  }

  @Override
  public void close() throws IOException {
    try (main) {
      for (AtomicFile sidecar : sidecars) {
        sidecar.close();
      }
    }
  }
}
