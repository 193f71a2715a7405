package io.faltung.batch.internal.sidecar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.base.Delivery;
import io.faltung.batch.internal.base.Output;
import io.faltung.batch.internal.base.TableOptions;
import io.faltung.batch.internal.format.BandMarks;
import io.faltung.batch.internal.format.Filtered;
import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.format.Source;
import io.faltung.batch.internal.picture.Picture;
import io.faltung.batch.internal.rows.Rows;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Settings;
import io.faltung.batch.internal.spec.Situation;
import io.faltung.batch.internal.spec.Task;
import io.faltung.batch.internal.tiff.Masks;
import io.faltung.batch.internal.tiff.Tiff;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The sidecars of one picture on its way from a path to a path. What they say bears on its samples,
 * and they travel with it.
 */
public final class Sidecars implements Filtered.Surroundings, Closeable {
  private static final int LARGEST = 1 << 24;

  private final Path input;
  private final Path output;
  private final boolean inPlace;
  private final Map<Sidecar, Path> found;
  private final @Nullable AuxXml aux;
  private @Nullable Task task;
  private @Nullable Source mask;
  private @Nullable Samples written;
  private BandMarks marks = BandMarks.NONE;

  /**
   * Finds the sidecars of the input: beside its name, or else beside the file that a link leads to.
   */
  public Sidecars(Path input, Path output) throws IOException {
    this.input = input;
    this.output = output;
    inPlace =
        Files.isRegularFile(input)
            && Files.exists(output)
            && input.toRealPath().equals(output.toRealPath());
    found = new EnumMap<>(Sidecar.class);
    for (Path home : homes(input)) {
      find(home)
          .forEach(
              (kind, file) -> {
                if (!kind.isWorld() || found.keySet().stream().noneMatch(Sidecar::isWorld)) {
                  found.putIfAbsent(kind, file);
                }
              });
    }
    Path xml = found.get(Sidecar.AUX);
    aux = xml == null || Files.size(xml) == 0 ? null : new AuxXml(read(xml));
  }

  /**
   * Returns the names under which a picture is known: its own, and if that is a link the real one.
   */
  private static List<Path> homes(Path file) throws IOException {
    List<Path> names =
        Files.isSymbolicLink(file) && Files.isRegularFile(file)
            ? List.of(file, file.toRealPath())
            : List.of(file);
    return names.stream()
        .filter(name -> Sidecar.isPicture(String.valueOf(name.getFileName())))
        .toList();
  }

  private static Map<Sidecar, Path> find(Path picture) {
    Map<Sidecar, Path> files = new EnumMap<>(Sidecar.class);
    for (Sidecar kind : Sidecar.values()) {
      Path file = kind.beside(picture);
      if (Files.isRegularFile(file)) {
        files.put(kind, file);
      }
    }
    return files;
  }

  private static byte[] read(Path file) throws IOException {
    if (Files.size(file) > LARGEST) {
      throw new IOException(
          file.getFileName() + " is over " + LARGEST + " bytes, which is too much for a sidecar");
    }
    return Files.readAllBytes(file);
  }

  /** Returns what the paths and the sidecars say of the file. */
  public Situation situation() {
    boolean placed =
        found.keySet().stream()
            .anyMatch(
                kind -> kind.isWorld() || kind == Sidecar.CAMERA || kind == Sidecar.CAMERA_TEXT);
    return new Situation(
        Objects.equals(input.getFileName(), output.getFileName()) || inPlace,
        inPlace,
        placed || (aux != null && aux.givesPlace()),
        aux != null && aux.namesClasses());
  }

  /** Starts on the picture, and opens its mask. */
  public void open(Task started) throws IOException {
    task = started;
    Path file = found.get(Sidecar.MASK);
    if (file != null) {
      Settings settings = Settings.forReading(TableOptions.NONE, started.settings().limits());
      try {
        mask =
            new Tiff().read(new Task(file, Format.TIFF, Format.TIFF, Situation.NONE, settings, 1));
      } catch (IOException e) {
        throw new IOException("its mask " + file.getFileName() + " cannot be read", e);
      }
    }
  }

  @Override
  public Samples complete(Samples stored) throws IOException {
    if (!(stored.description() instanceof Picture picture)) {
      return stored;
    }
    Samples samples = stored;
    int bands = stored.rows().last();
    if (aux != null) {
      BandMarks declared = aux.marks(bands, stored.type(), picture.bits());
      boolean alike =
          !declared.together() && Arrays.stream(declared.values()).distinct().count() == 1;
      marks = alike ? BandMarks.NONE : declared;
      samples =
          alike && !Double.isNaN(declared.values()[0])
              ? samples.markedBy(declared.values()[0])
              : samples;
      samples = aux.scale(bands).isNone() ? samples : samples.scaledBy(aux.scale(bands));
      samples =
          marks.isNone() ? samples : samples.with(marks.withGaps(samples.rows())).withGaps(true);
    }
    if (mask != null) {
      Rows valid = mask.part(0).rows();
      if (!Arrays.equals(valid.with(-1, bands), stored.rows().shape())
          || (valid.last() != 1 && valid.last() != bands)) {
        throw new IOException(
            "its mask has another size than it has; delete the .msk file or make it again");
      }
      samples = samples.with(Masks.withGaps(samples.rows(), valid)).withGaps(true);
    }
    return samples;
  }

  @Override
  public Samples finish(Samples filtered) {
    written = filtered;
    if (task == null || !Sidecar.isPicture(String.valueOf(output.getFileName()))) {
      return filtered;
    }
    Samples marked = marks.withMarks(filtered, task);
    return mask == null ? marked : Masks.beneath(marked, task);
  }

  /** Adds the output's sidecars to its delivery, once its samples have been written. */
  public void deliver(Delivery delivery, boolean overwrite) throws IOException {
    if (task == null || written == null || !(written.description() instanceof Picture)) {
      return;
    }
    List<Path> homes = homes(output);
    Positions positions = new Positions(written.map(-2), written.map(-3));
    Map<Sidecar, byte[]> results = new EnumMap<>(Sidecar.class);
    for (Map.Entry<Sidecar, Path> sidecar : found.entrySet()) {
      Sidecar kind = sidecar.getKey();
      if (kind != Sidecar.OVERVIEWS && homes.isEmpty()) {
        task.warn(
            task.to() + " has no place for what " + sidecar.getValue().getFileName() + " says");
      } else if (kind != Sidecar.OVERVIEWS) {
        results.put(kind, updated(kind, sidecar.getValue(), written, positions, task));
      }
    }
    for (Path home : homes) {
      // The other name of a link gets sidecars only if it had some.
      if (!inPlace || !find(home).isEmpty()) {
        new Placement(home, overwrite, delivery, task).place(results);
      }
    }
  }

  private byte[] updated(Sidecar kind, Path file, Samples samples, Positions positions, Task job)
      throws IOException {
    if (kind == Sidecar.MASK && mask != null) {
      try (Output out = Output.temporary()) {
        Masks.write(samples, mask.part(0).rows().last() > 1 && samples.rows().last() > 1, job, out);
        return out.written().bytes(0, out.position());
      }
    }
    if (kind == Sidecar.AUX && aux != null) {
      return aux.updated(samples, positions);
    }
    String text = new String(read(file), ISO_8859_1);
    return (kind.isWorld()
            ? positions.world(text)
            : kind == Sidecar.CAMERA || kind == Sidecar.CAMERA_TEXT ? positions.camera(text) : text)
        .getBytes(ISO_8859_1);
  }

  @Override
  public void close() throws IOException {
    if (mask != null) {
      mask.close();
    }
  }
}
