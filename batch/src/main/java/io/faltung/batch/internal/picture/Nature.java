package io.faltung.batch.internal.picture;

import io.faltung.batch.internal.format.Samples;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Task;

/** What a picture's samples are. */
public enum Nature {
  /** Levels from black to white. */
  PICTURE,
  /** Numbers in some unit. */
  MEASUREMENTS,
  /** Numbers that name classes. */
  LABELS;

  /** Tells from all that a file and its sidecars say. */
  public static Nature of(Samples samples, Picture picture, Task task) {
    if (picture.colour() == Picture.Colour.PALETTE
        || picture.origin().holdsLabels()
        || (task.situation().classified() && picture.colour().bands == 1)) {
      return LABELS;
    }
    if (samples.type().isSigned() || picture.bits() > 16 || !samples.scale().isNone()) {
      return MEASUREMENTS;
    }
    boolean photograph =
        picture.colour().bands >= 3 || (picture.alpha() >= 3 && samples.rows().last() == 4);
    // A scanned map is often a grey PNG or JPEG with a world file.
    boolean map = task.situation().onMap() && (task.from() == Format.TIFF || picture.bits() > 8);
    return !photograph && (map || picture.origin().holdsNumbers()) ? MEASUREMENTS : PICTURE;
  }
}
