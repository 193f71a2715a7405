package io.faltung.batch.internal.sidecar;

import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.spec.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of sidecar, and their names. World files come in the order in which GDAL tries them.
 */
public enum Sidecar {
  WORLD,
  LONG_WORLD,
  ANY_WORLD,
  PROJECTION,
  CAMERA,
  CAMERA_TEXT,
  IMAGERY,
  AUX,
  OVERVIEWS,
  MASK;

  private static final List<String> PICTURES =
      Arrays.stream(Format.values())
          .filter(format -> format.has(Format.Trait.SIDECARS))
          .flatMap(format -> format.endings().stream())
          .toList();

  /** The endings of other maps that have sidecars by their stem. */
  private static final List<String> OTHER_MAPS =
      List.of(
          "shp", "asc", "bil", "bip", "bsq", "flt", "img", "jp2", "ecw", "sid", "grd", "dem",
          "ntf");

  /**
   * Returns every name that a file's sidecars may have, in a fixed order; none unless it is a
   * picture.
   */
  public static List<String> allNames(String file) {
    List<String> names = new ArrayList<>();
    for (Sidecar kind : isPicture(file) ? values() : new Sidecar[0]) {
      names.addAll(kind.names(file));
    }
    return names;
  }

  /** Returns the names of the other files that could share a sidecar with this one. */
  public static List<String> namesakes(String file) {
    return Stream.concat(PICTURES.stream(), OTHER_MAPS.stream())
        .flatMap(ending -> Stream.of(ending, ending.toUpperCase(Locale.ROOT)))
        .map(ending -> stem(file) + "." + ending)
        .filter(name -> !name.equals(file))
        .toList();
  }

  static boolean isPicture(String file) {
    return PICTURES.contains(Names.ending(file).toLowerCase(Locale.ROOT));
  }

  private static String stem(String file) {
    return file.substring(0, file.length() - Names.ending(file).length() - 1);
  }

  boolean isWorld() {
    return this == WORLD || this == LONG_WORLD || this == ANY_WORLD;
  }

  /** Tells whether its name is that of the whole file, so that it can belong to no other. */
  boolean isPrivate() {
    return this == AUX || this == OVERVIEWS || this == MASK;
  }

  /** Returns its name beside a file: in the usual letter case, and then in the other. */
  List<String> names(String file) {
    String ending = Names.ending(file);
    String suffix =
        switch (this) {
          case WORLD -> "." + ending.charAt(0) + ending.charAt(ending.length() - 1) + "w";
          case LONG_WORLD -> "." + ending + "w";
          case ANY_WORLD -> ".wld";
          case PROJECTION -> ".prj";
          case CAMERA -> ".rpb";
          case CAMERA_TEXT -> "_rpc.txt";
          case IMAGERY -> ".imd";
          case AUX -> ".aux.xml";
          case OVERVIEWS -> ".ovr";
          case MASK -> ".msk";
        };
    String start = isPrivate() ? file : stem(file);
    String lower = start + suffix.toLowerCase(Locale.ROOT);
    String upper = start + suffix.toUpperCase(Locale.ROOT);
    boolean capitals =
        this == CAMERA
            || this == CAMERA_TEXT
            || this == IMAGERY
            || (!isPrivate() && !ending.equals(ending.toLowerCase(Locale.ROOT)));
    return capitals ? List.of(upper, lower) : List.of(lower, upper);
  }

  /** Returns the sidecar of this kind that a picture has, or else where it would be. */
  Path beside(Path picture) {
    List<String> names = names(String.valueOf(picture.getFileName()));
    Path usual = picture.resolveSibling(names.get(0));
    Path other = picture.resolveSibling(names.get(1));
    return !Files.isRegularFile(usual) && Files.isRegularFile(other) ? other : usual;
  }

  /** Returns another file to which this sidecar of a picture belongs too, or null. */
  @Nullable Path otherOwner(Path picture) throws IOException {
    String file = String.valueOf(picture.getFileName());
    for (String name : isPrivate() ? List.<String>of() : namesakes(file)) {
      Path other = picture.resolveSibling(name);
      if (names(name).contains(names(file).get(0))
          && Files.isRegularFile(other)
          && !(Files.exists(picture) && Files.isSameFile(other, picture))) {
        return other;
      }
    }
    return null;
  }
}
