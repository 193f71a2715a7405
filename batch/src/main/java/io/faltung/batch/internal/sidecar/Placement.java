package io.faltung.batch.internal.sidecar;

import io.faltung.batch.internal.base.Delivery;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Decides the names of an output's sidecars, so that GDAL finds them and no other file's are
 * changed.
 */
record Placement(Path picture, boolean overwrite, Delivery delivery, Task task) {
  /** Writes these sidecars, and deletes the picture's others, which describe what it replaces. */
  void place(Map<Sidecar, byte[]> results) throws IOException {
    Set<Sidecar> placed = new HashSet<>();
    for (Map.Entry<Sidecar, byte[]> result : results.entrySet()) {
      Sidecar kind =
          result.getKey().isWorld()
              ? worldFile(result.getKey(), result.getValue())
              : result.getKey();
      write(kind, result.getValue());
      placed.add(kind);
    }
    for (Sidecar kind : Sidecar.values()) {
      Path file = kind.beside(picture);
      if (!placed.contains(kind)
          && Files.isRegularFile(file)
          && kind.otherOwner(picture) == null
          && (kind.isPrivate()
              || Files.exists(picture)
              || (kind.isWorld() && kind != Sidecar.ANY_WORLD))) {
        requireOverwrite(file);
        task.dropStale(
            file.getFileName() + " describes the picture that is replaced, and is deleted");
        delivery.delete(file);
      }
    }
  }

  /** Keeps the input's kind of world file, unless another file has a claim to its name. */
  private Sidecar worldFile(Sidecar kind, byte[] content) throws IOException {
    for (Sidecar choice : List.of(kind, Sidecar.WORLD, Sidecar.LONG_WORLD)) {
      boolean hidden = false;
      for (Sidecar earlier : List.of(Sidecar.WORLD, Sidecar.LONG_WORLD)) {
        hidden |=
            earlier.compareTo(choice) < 0
                && Files.isRegularFile(earlier.beside(picture))
                && earlier.otherOwner(picture) != null;
      }
      if (!hidden
          && (holds(choice.beside(picture), content) || choice.otherOwner(picture) == null)) {
        return choice;
      }
    }
    return Sidecar.WORLD;
  }

  private static boolean holds(Path file, byte[] content) throws IOException {
    return Files.isRegularFile(file)
        && Files.size(file) == content.length
        && Arrays.equals(Files.readAllBytes(file), content);
  }

  private void write(Sidecar kind, byte[] content) throws IOException {
    Path file = kind.beside(picture);
    if (holds(file, content)) {
      return;
    }
    if (Files.exists(file)) {
      Path owner = kind.otherOwner(picture);
      if (owner != null) {
        throw new IOException(
            file.getFileName()
                + " belongs to "
                + owner.getFileName()
                + " too, and does not fit the output; give the output another name or folder");
      }
      requireOverwrite(file);
    }
    if (Files.isSymbolicLink(file) && !Files.isSymbolicLink(picture)) {
      throw new IOException(
          file.getFileName()
              + " is a link to a sidecar that other pictures may share, and does not fit the output; replace it by a copy");
    }
    delivery.write(file, out -> out.write(content));
  }

  private void requireOverwrite(Path file) throws IOException {
    if (!overwrite) {
      throw new IOException(
          file + " would describe the output, and does not fit it; delete it, or pass --overwrite");
    }
  }
}
