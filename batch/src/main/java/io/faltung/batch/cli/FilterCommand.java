package io.faltung.batch.cli;

import io.faltung.batch.FilterJob;
import io.faltung.batch.internal.base.AtomicFile;
import io.faltung.batch.internal.base.Causes;
import io.faltung.batch.internal.base.Names;
import io.faltung.batch.internal.base.Status;
import io.faltung.batch.internal.job.LocalTree;
import io.faltung.batch.internal.job.Manifest;
import io.faltung.batch.internal.job.Request;
import io.faltung.batch.internal.job.Tally;
import io.faltung.batch.internal.spec.Format;
import io.faltung.batch.internal.steps.WorkEstimate;
import io.faltung.core.internal.Workers;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Runs a filter job on this machine's files, side by side, or on standard input and output. */
final class FilterCommand {
  private final Request request;
  private final FilterJob job;
  private final PrintWriter out;
  private final Progress progress;
  private final Tally tally;

  private FilterCommand(FilterArguments arguments, PrintWriter out, PrintWriter err)
      throws IOException {
    request = arguments.request();
    job = arguments.job();
    this.out = out;
    progress = new Progress(err);
    tally = new Tally(progress::say, request.quiet());
    job.warnings().forEach(tally::say);
  }

  static int run(FilterArguments arguments, PrintWriter out, PrintWriter err) throws IOException {
    FilterCommand command = new FilterCommand(arguments, out, err);
    List<Manifest.Item> items = command.items();
    arguments.warnOfUnused(items, command.tally);
    Status.listen(command.request.quiet() ? null : command.progress);
    try {
      command.filterAll(items);
    } finally {
      Status.listen(null);
    }
    command.tally.finish(command.request.dryRun() ? "to filter" : "filtered", "");
    return command.tally.status();
  }

  private List<Manifest.Item> items() throws IOException {
    String input = request.inputs().get(0);
    if (!input.equals(Request.STANDARD) && !request.output().equals(Request.STANDARD)) {
      return Manifest.of(request, new LocalTree(), tally);
    }
    if (Files.isDirectory(Path.of(input))
        || (!request.output().equals(Request.STANDARD) && Format.of(request.output()) == null)) {
      throw new IllegalArgumentException(
          "standard input or output goes with one file, whose ending gives its format, and not with a folder");
    }
    return List.of(new Manifest.Item(input, outputName(input), 0));
  }

  /** Standard output takes the input's format, unless another is given. */
  private String outputName(String input) {
    if (!request.output().equals(Request.STANDARD)) {
      return request.output();
    }
    String own =
        Format.of(input) == null && request.inputFormat() != null
            ? request.inputFormat()
            : Names.ending(input);
    return Request.STANDARD + "." + Objects.requireNonNullElse(request.format(), own);
  }

  private void filterAll(List<Manifest.Item> items) {
    if ((request.skipExisting() || request.overwrite()) && !request.dryRun()) {
      Set<Path> folders = new HashSet<>();
      for (Manifest.Item item : items) {
        folders.add(new File(item.output()).getAbsoluteFile().getParentFile().toPath());
      }
      for (Path folder : folders) {
        AtomicFile.clearLeftovers(folder);
      }
    }
    long bytes = 0;
    for (Manifest.Item item : items) {
      bytes += item.size();
    }
    WorkEstimate.expect(bytes);
    int workers = request.dryRun() ? 1 : Math.max(1, Math.min(job.threads(), items.size()));
    progress.start(request.quiet() || request.dryRun() ? 0 : items.size());
    Workers.share(
        items.size(),
        workers,
        scratch ->
            i -> {
              // The last files may use the threads that the others are about to leave.
              filter(
                  job.withThreads(job.threads() / Math.min(workers, items.size() - i)),
                  items.get(i));
              progress.step();
            });
    progress.finish();
  }

  private void filter(FilterJob sized, Manifest.Item item) {
    String name = item.input().equals(Request.STANDARD) ? "standard input" : item.input();
    try {
      if (request.skipExisting() && Files.isRegularFile(Path.of(item.output()))) {
        tally.skip();
      } else if (request.dryRun()) {
        tally.filtered(name, List.of(), describe(item, name));
      } else {
        FilterJob.Report report = write(sized, item);
        tally.filtered(name, report.notes(), report.warnings());
      }
    } catch (IOException | RuntimeException | Error e) {
      // Another job may have finished the file meanwhile.
      if (e instanceof AtomicFile.Exists && request.skipExisting()) {
        tally.skip();
      } else {
        tally.fail(name, Causes.of(e));
      }
    }
  }

  private List<String> describe(Manifest.Item item, String name) throws IOException {
    FilterJob.Report report =
        item.input().equals(Request.STANDARD)
            ? job.describe(System.in, item.input(), item.output())
            : job.describe(Path.of(item.input()), item.output());
    String target = request.output().equals(Request.STANDARD) ? "standard output" : item.output();
    boolean blocked = !request.overwrite() && Files.exists(Path.of(item.output()));
    out.println(
        Progress.printable(
            name
                + " -> "
                + target
                + (blocked ? " (exists; needs --overwrite)" : "")
                + ": "
                + String.join("; ", report.notes())));
    out.flush();
    return report.warnings();
  }

  private FilterJob.Report write(FilterJob sized, Manifest.Item item) throws IOException {
    if (request.output().equals(Request.STANDARD)) {
      try (InputStream file =
          item.input().equals(Request.STANDARD)
              ? null
              : Files.newInputStream(Path.of(item.input()))) {
        FilterJob.Report report =
            sized.filter(file == null ? System.in : file, item.input(), System.out, item.output());
        if (System.out.checkError()) {
          throw new IOException("the result could not be written to standard output");
        }
        return report;
      }
    }
    if (!item.input().equals(Request.STANDARD)) {
      return sized.filter(Path.of(item.input()), Path.of(item.output()), request.overwrite());
    }
    List<FilterJob.Report> reports = new ArrayList<>();
    AtomicFile.write(
        Path.of(item.output()),
        request.overwrite(),
        file -> reports.add(sized.filter(System.in, item.input(), file, item.output())));
    return reports.get(0);
  }
}
