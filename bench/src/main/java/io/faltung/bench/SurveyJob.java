package io.faltung.bench;

import io.faltung.Method;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A job that was drawn at random.
 *
 * @param title what it is, for a person
 * @param request what the peers are told: a function of {@code peers/survey.py}, and its arguments
 *     in JSON
 * @param inputs the arrays that they are given, in our layout
 * @param ours makes our side under a method; null if that method is not to be tried
 */
record SurveyJob(
    String title,
    String request,
    List<Object> inputs,
    Function<Method, @Nullable Supplier<Object>> ours) {
  /** Returns a job that has no method to force. */
  static SurveyJob of(String title, String request, List<Object> inputs, Supplier<Object> ours) {
    return new SurveyJob(title, request, inputs, method -> method == Method.AUTO ? ours : null);
  }
}
