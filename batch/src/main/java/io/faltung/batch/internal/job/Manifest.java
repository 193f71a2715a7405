package io.faltung.batch.internal.job;

import io.faltung.batch.internal.base.Causes;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.sidecar.Sidecar;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.spec.Kind;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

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

  private static final String UNSPELLABLE =
      "its name is not valid in this locale's encoding; rename it";

  private final Request request;
  private final Tree tree;
  private final Tally tally;
  private final Map<String, Item> items = new LinkedHashMap<>();
  private final String outputIdentity;
  private final Globs includes;
  private final Globs excludes;

  /** The files that were found in folders, and not named. */
  private final List<Item> found = new ArrayList<>();

  private Manifest(Request request, Tree tree, Tally tally) throws IOException {
    this.request = request;
    this.tree = tree;
    this.tally = tally;
    outputIdentity = tree.identity(request.output());
    includes = new Globs(request.includes());
    excludes = new Globs(request.excludes());
  }

  /**
   * Returns the files to filter, and counts what is passed over or cannot be read.
   *
   * @throws IllegalArgumentException if the arguments do not go together, two inputs share an
   *     output, or an output would replace another input
   */
  public static List<Item> of(Request request, Tree tree, Tally tally) throws IOException {
    Manifest manifest = new Manifest(request, tree, tally);
    boolean toFile = manifest.isFile();
    Set<String> seen = new HashSet<>();
    for (String input : request.inputs()) {
      Tree.Entry entry = tree.find(input);
      if (entry != null && !seen.add(input)) {
        continue;
      }
      if (entry == null) {
        // Arguments that the locale could not decode arrive with replacement characters, and may
        // look alike.
        tally.fail(input, input.contains("\uFFFD") ? UNSPELLABLE : "no such file or folder");
      } else if (entry.folder()) {
        manifest.walk(entry, request.output(), "", new HashSet<>());
      } else {
        manifest.add(
            new Item(
                entry.path(),
                toFile
                    ? request.output()
                    : tree.resolve(request.output(), manifest.renamed(entry.name())),
                entry.size()));
      }
    }
    manifest.requireInputsSpared();
    manifest.requireNoLabels();
    return List.copyOf(manifest.items.values());
  }

  /** Files run in any order, so an output may replace no input but its own. */
  private void requireInputsSpared() throws IOException {
    if (!request.overwrite()) {
      return;
    }
    for (Item reader : items.values()) {
      Item writer = items.get(tree.identity(reader.input));
      if (writer != null && !writer.equals(reader)) {
        throw new IllegalArgumentException(
            "the result of "
                + writer.input
                + " would replace "
                + reader.input
                + ", which is an input too; nothing was done");
      }
    }
  }

  /** A real file that several links lead to is written once. */
  private void add(Item item) throws IOException {
    String target = tree.identity(item.output);
    if (request.skipExisting() && target.equals(tree.identity(item.input))) {
      throw new IllegalArgumentException(
          "--skip-existing would skip "
              + item.input
              + ", which is its own output; work in place takes --overwrite, and cannot be resumed");
    }
    Item other = items.putIfAbsent(target, item);
    if (other != null && !tree.identity(other.input).equals(tree.identity(item.input))) {
      throw new IllegalArgumentException(
          other.input
              + " and "
              + item.input
              + " would both be written to "
              + item.output
              + "; nothing was done");
    }
  }

  private boolean isFile() throws IOException {
    String output = request.output();
    Tree.Entry existing = tree.find(output);
    if (existing != null
        ? existing.folder()
        : output.endsWith("/") || Names.ending(output).isEmpty()) {
      return false;
    }
    String input = request.inputs().get(0);
    Tree.Entry first = tree.find(input);
    if (request.inputs().size() > 1 || (first != null && first.folder())) {
      if (existing != null || Format.of(output) != null) {
        throw new IllegalArgumentException(
            "several files need a folder to go into, and " + output + " names a file");
      }
      return false;
    }
    Format format =
        Names.ending(output).equalsIgnoreCase(Names.ending(input)) && request.format() == null
            ? Format.of(output)
            : Formats.require(output);
    if (request.format() != null && !Formats.require("." + request.format()).equals(format)) {
      throw new IllegalArgumentException(
          "--format " + request.format() + " does not agree with the ending of " + output);
    }
    return true;
  }

  private void walk(Tree.Entry folder, String mirror, String within, Set<String> above) {
    try {
      String identity = tree.identity(folder.path());
      // The output folder is not read back, and a link to a folder above is not followed round.
      if ((identity.equals(outputIdentity) && !above.isEmpty()) || !above.add(identity)) {
        return;
      }
      List<Tree.Entry> entries = new ArrayList<>(tree.list(folder.path()));
      entries.removeIf(
          child -> child.name().startsWith(".") || excludes.match(within + child.name()));
      // Sidecars travel with their pictures, so they are not counted as passed over.
      Set<String> sidecars =
          entries.stream()
              .flatMap(child -> Sidecar.allNames(child.name()).stream())
              .filter(name -> !name.endsWith(".ovr"))
              .collect(Collectors.toSet());
      entries.removeIf(child -> !child.folder() && sidecars.contains(child.name()));
      entries.sort(Comparator.comparing(Tree.Entry::name));
      for (Tree.Entry entry : entries) {
        if (entry.folder() && !entry.spellable()) {
          tally.fail(entry.path(), UNSPELLABLE);
        } else if (entry.folder()) {
          walk(entry, tree.resolve(mirror, entry.name()), within + entry.name() + "/", above);
        } else if (includes.isEmpty() || includes.match(within + entry.name())) {
          take(entry, mirror);
        }
      }

      above.remove(identity);
    } catch (IOException | InvalidPathException e) {
      tally.fail(folder.path(), Causes.of(e));
    }
  }

  private void take(Tree.Entry entry, String mirror) throws IOException {
    // A folder may hold anything, so --input-format speaks only for files with no ending, or that
    // were asked for.
    Format format =
        Formats.ofInput(
            entry.name(),
            includes.isEmpty() && !Names.ending(entry.name()).isEmpty()
                ? null
                : request.inputFormat());
    if (format == null || (format.takes().isEmpty() && request.format() == null)) {
      tally.ignore(Names.ending(entry.name()).toLowerCase(Locale.ROOT), format != null);
    } else if (!entry.spellable()) {
      tally.fail(entry.path(), UNSPELLABLE);
    } else {
      found.add(new Item(entry.path(), tree.resolve(mirror, renamed(entry.name())), entry.size()));
      add(found.get(found.size() - 1));
    }
  }

  /**
   * Text that is named after a picture or a recording holds its labels, and is no signal. In place,
   * any table among them may, and could not be had back.
   */
  private void requireNoLabels() throws IOException {
    Map<String, String> media = new HashMap<>();
    List<Item> tables = new ArrayList<>();
    for (Item item : includes.isEmpty() ? found : List.<Item>of()) {
      Format format = Format.of(item.input);
      if (format != null && format.kind() == Kind.TABLE) {
        tables.add(item);
      } else if (format != null && format.kind() != Kind.ARRAY) {
        media.put(stem(item.input), item.input);
      }
    }
    for (Item table : media.isEmpty() ? List.<Item>of() : tables) {
      String other =
          Names.ending(table.input).equalsIgnoreCase("txt") ? media.get(stem(table.input)) : null;

      if (other != null) {
        throw new IllegalArgumentException(
            table.input
                + " may hold the labels of "
                + other
                + ", or be a signal; pass --include '*."
                + Names.ending(other)
                + "' to leave it out, or --include '*' to filter both; nothing was done");
      }
      if (request.overwrite() && tree.identity(table.input).equals(tree.identity(table.output))) {
        items.remove(tree.identity(table.output));
        tally.fail(
            table.input,
            "it lies among pictures or recordings and may hold their labels, so it cannot replace itself unless --include names it");
      }
    }
  }

  private static String stem(String path) {
    String name = Names.own(path);
    return name.substring(0, name.length() - Names.ending(name).length());
  }

  private String renamed(String name) {
    String ending = Names.ending(name);
    return request.format() == null
        ? name
        : name.substring(0, name.length() - ending.length())
            + (ending.isEmpty() && !name.endsWith(".") ? "." : "")
            + request.format();
  }
}
