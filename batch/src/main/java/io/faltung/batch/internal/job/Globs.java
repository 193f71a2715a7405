package io.faltung.batch.internal.job;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.PatternSyntaxException;

/**
 * Globs for the files of a folder. One with a slash matches the path within it, and any other the
 * name.
 */
final class Globs {
  private final List<PathMatcher> names = new ArrayList<>();
  private final List<PathMatcher> paths = new ArrayList<>();

  Globs(List<String> globs) {
    for (String glob : globs) {
      try {
        (glob.contains("/") ? paths : names)
            .add(FileSystems.getDefault().getPathMatcher("glob:" + glob));
        // In a shell, this prefix also matches no folder at all.
        if (glob.startsWith("**/")) {
          paths.add(FileSystems.getDefault().getPathMatcher("glob:" + glob.substring(3)));
        }
      } catch (PatternSyntaxException e) {
        throw new IllegalArgumentException("'" + glob + "' is not a glob: " + e.getDescription());
      }
    }
  }

  boolean isEmpty() {
    return names.isEmpty() && paths.isEmpty();
  }

  boolean match(String within) {
    if (isEmpty()) {
      return false;
    }
    Path path = Path.of(within);
    return paths.stream().anyMatch(glob -> glob.matches(path))
        || names.stream().anyMatch(glob -> glob.matches(path.getFileName()));
  }
}
