package io.faltung.algebra.poly;

import io.faltung.algebra.Count;
import io.faltung.algebra.internal.Terms;
import io.faltung.core.Complex;
import io.faltung.core.Modular;
import io.faltung.core.Ring;
import io.faltung.core.Semiring;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.numbers.fraction.BigFraction;

/** Reads polynomials as they are printed. */
final class Notation {
  private static final Pattern NUMBER =
      Pattern.compile("\\(.*\\)|\\d+/\\d+|[\\d.]+(E-?\\d+)?|Infinity|NaN|true|false");

  private Notation() {}

  /** A term's text without its sign. */
  record Term(boolean negative, String text) {
    /** Returns the value of the part of the text that is the coefficient. */
    <T> T coefficient(Semiring<T> s, String written, Function<String, T> parser) {
      String bare = written.replaceFirst("[*·]$", "").replaceFirst("^\\((.*)\\)$", "$1");
      if (!(s instanceof Ring<T> ring)) {
        return bare.isEmpty() && !negative ? s.one() : parser.apply((negative ? "-" : "") + bare);
      }
      T value = bare.isEmpty() ? s.one() : parser.apply(bare);
      return negative ? ring.negate(value) : value;
    }
  }

  static IllegalArgumentException unreadable(String part, String text) {
    return new IllegalArgumentException(
        "'" + part + "' is no term of a polynomial, in '" + text + "'");
  }

  /** Cuts a text at the signs outside brackets. */
  static List<Term> terms(String written) {
    String text = written.replaceAll("\\s", "").replace("+-", "-");
    List<Term> terms = new ArrayList<>();
    for (int at = 0, start = 0, depth = 0; at <= text.length(); at++) {
      char c = at < text.length() ? text.charAt(at) : '+';
      depth += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
      boolean inNumber =
          at > 1
              && at < text.length()
              && text.charAt(at - 1) == 'E'
              && Character.isDigit(text.charAt(at - 2));
      if (at == text.length()
          || (at > start && depth == 0 && !inNumber && (c == '+' || c == '-'))) {
        String term = text.substring(start, at);
        String bare = term.replaceFirst("^[+-]", "");
        if (bare.isEmpty() || depth != 0) {
          throw unreadable(term, written);
        }
        terms.add(new Term(term.startsWith("-"), bare));
        start = at;
      }
    }
    return terms;
  }

  static <T> Polynomial<T> dense(
      Semiring<T> s, String text, String variable, Function<String, T> parser) {
    Pattern power =
        Pattern.compile("(?!Infinity$)(.*)" + Pattern.quote(variable) + "(?:\\^(\\d{1,9}))?");
    List<T> coefficients = new ArrayList<>();
    for (Term term : terms(text)) {
      Matcher parts = power.matcher(term.text);
      boolean has = parts.matches();
      int exponent = !has ? 0 : parts.group(2) == null ? 1 : Integer.parseInt(parts.group(2));
      T value = read(term, s, has ? parts.group(1) : term.text, parser, text);
      coefficients.addAll(
          Collections.nCopies(Math.max(0, exponent + 1 - coefficients.size()), s.zero()));
      coefficients.set(exponent, s.plus(coefficients.get(exponent), value));
    }
    return Polynomial.of(s, coefficients);
  }

  static <T> SparsePolynomial<T> sparse(Semiring<T> s, String text, List<String> variables) {
    String names =
        variables.isEmpty()
            ? "\\p{L}[\\d_]*"
            : variables.stream()
                .sorted(Comparator.comparing(String::length).reversed())
                .map(Pattern::quote)
                .collect(Collectors.joining("|"));
    Pattern factor = Pattern.compile("[*·]?(" + names + ")(?:\\^(\\d{1,9}))?");
    Map<Monomial, T> terms = new LinkedHashMap<>();
    for (Term term : terms(text)) {
      Matcher number = NUMBER.matcher(term.text);
      int at = number.lookingAt() ? number.end() : 0;
      T value = read(term, s, term.text.substring(0, at), parser(s, "x"), text);
      Map<String, Integer> exponents = new HashMap<>();
      for (Matcher next = factor.matcher(term.text); at < term.text.length(); at = next.end()) {
        if (!next.region(at, term.text.length()).lookingAt()) {
          throw unreadable(term.text, text);
        }
        exponents.merge(
            next.group(1),
            next.group(2) == null ? 1 : Integer.parseInt(next.group(2)),
            Math::addExact);
      }
      terms.merge(new Monomial(exponents), value, s::plus);
    }
    return SparsePolynomial.of(s, terms);
  }

  private static <T> T read(
      Term term, Semiring<T> s, String coefficient, Function<String, T> parser, String text) {
    try {
      return term.coefficient(s, coefficient, parser);
    } catch (NumberFormatException | ArithmeticException e) {
      throw unreadable(term.text, text);
    }
  }

  /** Returns the reader of a stock semiring's values, within a polynomial in some variable. */
  @SuppressWarnings("unchecked") // The zero says what T is.
  static <T> Function<String, T> parser(Semiring<T> s, String variable) {
    Object zero = s.zero();
    Function<String, Object> parser;
    if (zero instanceof Polynomial<?> inner) {
      parser = text -> inner(inner.semiring(), text, Terms.within(variable));
    } else if (s instanceof Modular ring) {
      parser = text -> new BigInteger(text).mod(BigInteger.valueOf(ring.modulus())).longValue();
    } else if (zero instanceof BigInteger) {
      parser = BigInteger::new;
    } else if (zero instanceof BigFraction) {
      parser = BigFraction::parse;
    } else if (zero instanceof Double) {
      parser = Double::valueOf;
    } else if (zero instanceof Count) {
      parser = text -> text.equals("∞") ? Count.INFINITE : Count.of(new BigInteger(text));
    } else if (zero instanceof Complex) {
      parser = Notation::complex;
    } else if (zero instanceof Boolean) {
      parser =
          text -> text.equals("true") || (!text.equals("false") && Integer.parseInt(text) != 0);
    } else {
      throw new IllegalArgumentException(
          "the values of " + s + " have no notation that is known here; pass a reader for them");
    }
    return (Function<String, T>) parser;
  }

  private static <T> Polynomial<T> inner(Semiring<T> s, String text, String variable) {
    return dense(s, text, variable, parser(s, variable));
  }

  private static Complex complex(String text) {
    Matcher parts = Pattern.compile("Complex\\[re=(.*),im=(.*)]").matcher(text);
    return parts.matches()
        ? new Complex(Double.parseDouble(parts.group(1)), Double.parseDouble(parts.group(2)))
        : new Complex(Double.parseDouble(text), 0);
  }
}
