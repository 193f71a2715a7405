package io.faltung.batch.internal.fits;

import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Task;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Chooses the images of a FITS file that are filtered. Masks, flags, errors and distortion tables
 * are no pictures.
 */
final class Extensions {
  private static final Pattern ANCILLARY =
      Pattern.compile(
          "(?i).*(MASK|FLAG|QUAL|UNCERT|WEIGHT|VARIANCE|SEGM).*|(.*[^A-Z])?(DQ|BPM|MSK|ERR|ERRORS?|UNC|SIGMA|STD|STDD?EV|RMS|NOISE|I?VAR|INVVAR|STAT|WHT|WGT|CTX|CON|SAMP|TIME|AREA|EXPOSURE|COVERAGE|WAVELENGTH|WAVE|LAMBDA|[A-Z]?PSF)([^A-Z].*)?|D2IMARR|WCSDVARR|(PIXEL|GROUP)DQ");

  private Extensions() {}

  /** Returns what a user may call a unit: its name, or else its number. */
  private static String label(List<Hdu> units, int index) {
    String name = units.get(index).header().text("EXTNAME");
    return name.isEmpty() ? String.valueOf(index) : name;
  }

  /** Returns the units to filter, and says which images are not. */
  static List<Hdu> choose(List<Hdu> units, Task task) throws IOException {
    List<Integer> images =
        IntStream.range(0, units.size()).filter(i -> units.get(i).isImage()).boxed().toList();
    Set<Integer> chosen = new TreeSet<>();
    for (String wanted : task.settings().pictures().hdus()) {
      String name = wanted.strip();
      List<Integer> named =
          images.stream()
              .filter(
                  i ->
                      label(units, i).equalsIgnoreCase(name)
                          || name.equals(String.valueOf(i))
                          || (i == 0 && name.equalsIgnoreCase("PRIMARY")))
              .toList();
      if (named.isEmpty()) {
        throw new IOException(
            "it has no image '"
                + name
                + "'; its images are "
                + Names.some(images.stream().map(i -> label(units, i)).toList()));
      }
      chosen.addAll(named);
    }
    if (chosen.isEmpty()) {
      // Beside a picture or a cube, a single axis is a list, such as one of wavelengths.
      boolean pictures =
          images.stream().anyMatch(i -> units.get(i).header().number("NAXIS", 0) > 1);
      images.stream()
          .filter(i -> !pictures || units.get(i).header().number("NAXIS", 0) > 1)
          .filter(i -> !ANCILLARY.matcher(label(units, i)).matches())
          .forEach(chosen::add);
    }
    if (chosen.isEmpty()) {
      chosen.addAll(images);
    }
    List<String> others =
        images.stream()
            .filter(i -> !chosen.contains(i))
            .map(i -> label(units, i))
            .distinct()
            .toList();
    if (!others.isEmpty() && task.to() == Format.FITS) {
      task.note("carried over unchanged: " + Names.some(others) + "; --hdu says what to filter");
    } else if (!others.isEmpty()) {
      task.warn("not written: " + Names.some(others) + "; --hdu says what to filter");
    }
    return chosen.stream().map(units::get).toList();
  }
}
