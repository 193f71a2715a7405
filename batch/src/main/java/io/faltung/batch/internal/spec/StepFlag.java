package io.faltung.batch.internal.spec;

import java.io.IOException;

/**
 * How a step is asked for.
 *
 * @param name the flag, such as {@code --kernel}
 * @param label what the help calls its value; empty if it takes none
 * @param help what it does
 * @param parser makes the step that one use of the flag stands for
 */
public record StepFlag(String name, String label, String help, Parser parser) {

  /** Makes a step from the text after a flag. */
  @FunctionalInterface
  public interface Parser {
    /** Returns the step, or throws {@link IllegalArgumentException} if the text is wrong. */
    Step parse(String value, Arguments arguments) throws IOException;
  }

  /** Reads the kinds of value that steps share. */
  public interface Arguments {
    /** Returns the kernel that a name, inline numbers or a file gives. */
    KernelSpec kernel(String text) throws IOException;

    /** Returns the shape that a name, inline numbers or a file gives. */
    ShapeSpec shape(String text) throws IOException;
  }
}
