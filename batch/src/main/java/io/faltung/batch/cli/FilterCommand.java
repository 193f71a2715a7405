package io.faltung.batch.cli;

import io.faltung.batch.internal.base.AtomicFile;
import io.faltung.batch.internal.base.Causes;
import io.faltung.batch.internal.job.Filters;
import io.faltung.batch.internal.job.LocalTree;
import io.faltung.batch.internal.job.Manifest;
import io.faltung.batch.internal.job.Request;
import io.faltung.batch.internal.job.Tally;
import io.faltung.batch.internal.steps.Task;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    description = "Filters images, audio, tables and .npy arrays. Steps run in the order given.",
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  faltung filter photos -o blurred --kernel gaussian:3",
      "  faltung filter scans -o clean --open disk:2 --format png --skip-existing",
      "  faltung filter voice.wav -o wet.wav --kernel hall.wav --fit",
      "  faltung filter log.csv -o smooth.csv --kernel lowpass:5 --sample-rate 100 --skip-nan"
    })
final class FilterCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private Request request = new Request();

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    Filters filters =
        Filters.of(request.settings, spec.commandLine().getParseResult(), err::println);
    Progress progress = new Progress(err);
    Tally tally = new Tally(progress::say);
    List<Manifest.Item> items = Manifest.of(request, new LocalTree(), tally);
    int workers = Math.max(1, Math.min(filters.threads(), items.size()));
    ExecutorService pool = Executors.newFixedThreadPool(workers);
    progress.start(items.size());
    for (Manifest.Item item : items) {
      pool.execute(
          () -> {
            filter(filters, item, filters.threads() / workers, tally);
            progress.step();
          });
    }
    pool.shutdown();
    pool.awaitTermination(Long.MAX_VALUE, TimeUnit.NANOSECONDS);
    progress.finish();
    err.println(tally.summary());
    return tally.status();
  }

  private void filter(Filters filters, Manifest.Item item, int threads, Tally tally) {
    try {
      Path output = Path.of(item.output());
      if (request.skipExisting && Files.isRegularFile(output)) {
        tally.add(0, 1, 0, List.of());
        return;
      }
      Task task = filters.task(Path.of(item.input()), item.input(), item.output(), threads);
      AtomicFile.write(output, request.overwrite, out -> filters.run(task, out));
      tally.add(1, 0, 0, Tally.messages(item.input(), task));
    } catch (IOException | RuntimeException | Error e) {
      tally.fail(item.input(), Causes.of(e));
    }
  }
}
