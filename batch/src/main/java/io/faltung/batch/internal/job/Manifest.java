package io.faltung.batch.internal.job;

import io.faltung.batch.internal.base.Causes;
import io.faltung.batch.internal.base.Format;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.InvalidPathException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds a job's inputs and names their outputs, before any work. */
public final class Manifest {
  /**
   * One file to filter.
   *
   * @param input where it is
   * @param output where its result goes
   * @param size its bytes
   */
  public record Item(String input, String output, long size) implements Serializable {}

  private final Tree tree;
  private final Tally tally;
  private final Map<String, Item> items = new LinkedHashMap<>();
  private final @Nullable String ending;
  private final String outputIdentity;

  private Manifest(Request request, Tree tree, Tally tally) throws IOException {
    this.tree = tree;
    this.tally = tally;

    ending =
        request.format == null
            ? null
            : request.format.replaceFirst("^\\.", "").toLowerCase(Locale.ROOT);
    outputIdentity = tree.identity(request.output);
  }

  /**
   * Returns the files to filter, and counts what is passed over or cannot be read.
   *
   * @throws IllegalArgumentException if the arguments do not go together, or two inputs share an
   *     output
   */
  public static List<Item> of(Request request, Tree tree, Tally tally) throws IOException {
    if (request.overwrite && request.skipExisting) {
      throw new IllegalArgumentException("--overwrite and --skip-existing do not go together");
    }
    Manifest manifest = new Manifest(request, tree, tally);
    boolean toFile = manifest.isFile(request);
    for (String input : new LinkedHashSet<>(request.inputs)) {
      Tree.Entry entry = tree.find(input);
      if (entry == null) {
        tally.fail(input, "no such file or folder");
      } else if (entry.folder()) {
        manifest.walk(entry, request.output, new HashSet<>());
      } else {
        manifest.add(
            new Item(
                entry.path(),
                toFile
                    ? request.output
                    : tree.resolve(request.output, manifest.renamed(entry.name())),
                entry.size()));
      }
    }
    return List.copyOf(manifest.items.values());
  }

  private void add(Item item) {
    Item other = items.putIfAbsent(item.output, item);
    if (other != null) {
      throw new IllegalArgumentException(
          other.input
              + " and "
              + item.input
              + " would both be written to "
              + item.output
              + "; nothing was done");
    }
  }

  private boolean isFile(Request request) throws IOException {
    Format converted = ending == null ? null : Format.require("." + ending);
    Tree.Entry existing = tree.find(request.output);
    if (request.output.isBlank()) {
      throw new IllegalArgumentException("-o needs a file or a folder");
    }
    if (existing != null
        ? existing.folder()
        : request.output.endsWith("/") || Format.ending(request.output).isEmpty()) {
      return false;
    }
    Tree.Entry first = tree.find(request.inputs.get(0));
    if (request.inputs.size() > 1 || (first != null && first.folder())) {
      if (existing != null || Format.of(request.output) != null) {
        throw new IllegalArgumentException(
            "several files need a folder to go into, and " + request.output + " names a file");
      }
      return false;
    }
    if (Format.require(request.output) != converted && converted != null) {
      throw new IllegalArgumentException(
          "--format " + ending + " does not agree with the ending of " + request.output);
    }
    return true;
  }

  private void walk(Tree.Entry folder, String mirror, Set<String> above) {
    try {
      String identity = tree.identity(folder.path());
      // The output folder is not read back, and a link to a folder above is not followed round.
      if ((identity.equals(outputIdentity) && !above.isEmpty()) || !above.add(identity)) {
        return;
      }
      for (Tree.Entry entry :
          tree.list(folder.path()).stream()
              .filter(child -> !child.name().startsWith("."))
              .sorted(Comparator.comparing(Tree.Entry::name))
              .toList()) {
        if (entry.folder()) {
          walk(entry, tree.resolve(mirror, entry.name()), above);
        } else if (Format.of(entry.name()) == null) {
          tally.ignore();
        } else {
          add(new Item(entry.path(), tree.resolve(mirror, renamed(entry.name())), entry.size()));
        }
      }
      above.remove(identity);
    } catch (IOException | InvalidPathException e) {
      tally.fail(folder.path(), Causes.of(e));
    }
  }

  private String renamed(String name) {
    return ending == null
        ? name
        : name.substring(0, name.length() - Format.ending(name).length()) + ending;
  }
}
