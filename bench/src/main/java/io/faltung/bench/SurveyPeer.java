package io.faltung.bench;

import io.faltung.core.Grid;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A Python process that times one library's ways to do each job that it is sent, and checks them.
 */
final class SurveyPeer implements AutoCloseable {
  static final Path FOLDER = Processes.WORK.resolve("survey");

  private final Process process;
  private final BufferedReader answers;

  SurveyPeer(String module) throws IOException {
    process =
        new ProcessBuilder(
                Processes.ROOT.resolve("bench/peers/run").toString(),
                Files.createDirectories(FOLDER).toString(),
                "0",
                "survey",
                module)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    answers = process.inputReader(StandardCharsets.UTF_8);
  }

  /**
   * Writes a job's inputs and our result where the peers look for them, and returns their NumPy
   * types.
   */
  static String leave(List<Object> inputs, Object result) throws IOException {
    List<String> types = new ArrayList<>();
    List<Object> arrays = new ArrayList<>(inputs);
    arrays.add(result instanceof Grid<?> grid ? grid.data() : result);
    for (Object array : arrays) {
      int bytes =
          array instanceof byte[]
              ? 1
              : array instanceof short[] ? 2 : array instanceof float[] ? 4 : 8;
      ByteBuffer buffer =
          ByteBuffer.allocate(bytes * java.lang.reflect.Array.getLength(array))
              .order(ByteOrder.nativeOrder());
      switch (bytes) {
        case 1 -> buffer.put((byte[]) array);
        case 2 -> buffer.asShortBuffer().put((short[]) array);
        case 4 -> buffer.asFloatBuffer().put((float[]) array);
        default -> buffer.asDoubleBuffer().put((double[]) array);
      }
      Files.write(Files.createDirectories(FOLDER).resolve("array" + types.size()), buffer.array());
      types.add((bytes < 4 ? "u" : "f") + bytes);
    }
    return String.join(",", types);
  }

  /** Returns the milliseconds of each of its ways, and throws if one of them disagrees with us. */
  Map<String, Double> time(String types, String request) throws IOException {
    process
        .getOutputStream()
        .write((types + " " + request + "\n").getBytes(StandardCharsets.UTF_8));
    process.getOutputStream().flush();
    Map<String, Double> times = new LinkedHashMap<>();
    for (String line = answers.readLine(); !"".equals(line); line = answers.readLine()) {
      if (line == null) {
        throw new IOException("a peer failed on " + request);
      }
      times.put(
          line.substring(line.indexOf(' ') + 1),
          Double.valueOf(line.substring(0, line.indexOf(' '))));
    }
    return times;
  }

  @Override
  public void close() {
    process.destroy();
  }
}
