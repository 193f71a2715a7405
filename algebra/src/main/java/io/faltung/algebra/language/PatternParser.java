package io.faltung.algebra.language;

import io.faltung.core.Semiring;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Reads the regular part of {@code java.util.regex}'s syntax. */
final class PatternParser<W> {
  private static final int DEEPEST = 200;
  private static final int MOST_REPEATS = 100_000;
  private static final Pattern COUNTS = Pattern.compile("\\{(\\d{1,9})(,(\\d{0,9}))?}");
  private static final Pattern CODE =
      Pattern.compile("x(\\p{XDigit}{2})|x\\{(\\p{XDigit}{1,6})}|u(\\p{XDigit}{4})");

  private final Semiring<W> s;
  private final String pattern;
  private int at;

  /** One symbol, or if that is negative a set of them. */
  private record Item(int symbol, IntPredicate test) {
    static Item of(int symbol) {
      return new Item(symbol, c -> c == symbol);
    }
  }

  PatternParser(Semiring<W> s, String pattern) {
    this.s = s;
    this.pattern = pattern;
  }

  Language<W> parse() {
    Language<W> language = alternatives(0);
    if (at < pattern.length()) {
      throw error("this ')' closes nothing", at);
    }
    return language;
  }

  private Language<W> alternatives(int depth) {
    if (depth > DEEPEST) {
      throw error("groups nest deeper than " + DEEPEST, at - 1);
    }
    Language<W> union = null;
    do {
      List<Language<W>> parts = new ArrayList<>();
      if (depth == 0) {
        take("^"); // A match is of the whole string, so anchors at its ends say nothing.
      }
      while (at < pattern.length() && !sees("|") && !sees(")")) {
        if (!(depth == 0 && (sees("$|") || at == pattern.length() - 1) && take("$"))) {
          parts.add(repeated(atom(depth)));
        }
      }
      union = union == null ? Language.sequence(s, parts) : union.plus(Language.sequence(s, parts));
    } while (take("|"));
    return union;
  }

  private Language<W> atom(int depth) {
    int start = at;
    if (take("(")) {
      if (!take("?:") && sees("?")) {
        throw error("of the special groups only (?:...) is supported", start);
      }
      Language<W> group = alternatives(depth + 1);
      if (!take(")")) {
        throw error("this '(' is never closed", start);
      }
      return group;
    }
    if ("*+?{^$".indexOf(pattern.charAt(at)) >= 0) {
      throw error(
          sees("^") || sees("$")
              ? "an anchor can stand only at an end of the pattern"
              : "there is nothing to repeat",
          at);
    }
    return Language.symbol(
        s,
        take(".")
            ? c -> "\n\r\u0085\u2028\u2029".indexOf(c) < 0
            : take("[") ? set(start) : item().test);
  }

  private Language<W> repeated(Language<W> atom) {
    int start = at;
    Matcher counts = COUNTS.matcher(pattern).region(at, pattern.length());
    int least = sees("+") ? 1 : 0;
    int most = sees("?") ? 1 : -1;
    if (counts.lookingAt()) {
      least = Integer.parseInt(counts.group(1));
      most =
          counts.group(2) == null
              ? least
              : counts.group(3).isEmpty() ? -1 : Integer.parseInt(counts.group(3));
      at = counts.end();
    } else if (sees("{")) {
      throw error("a count is written {n}, {n,} or {n,m}", at);
    } else if (!take("*") && !take("+") && !take("?")) {
      return atom;
    }
    if ((most >= 0 && most < least) || Math.max(least, most) > MOST_REPEATS) {
      throw error("counts must rise, and be at most " + MOST_REPEATS, start);
    }
    if (!take("?")
        && sees(
            "+")) { // A reluctant repetition matches the same strings; a possessive one does not.
      throw error("possessive repetition is not supported", at);
    }
    if (least == 1 && most < 0) {
      return atom.atLeastOnce();
    }
    // The optional copies nest, so that each count of them matches in one way.
    List<Language<W>> parts = new ArrayList<>(Collections.nCopies(least, atom));
    Language<W> nothing = Language.of(s, "");
    Language<W> optional = most < 0 ? atom.star() : nothing;
    for (int i = least; i < most; i++) {
      optional = nothing.plus(atom.times(optional));
    }
    parts.add(optional);
    return Language.sequence(s, parts);
  }

  private IntPredicate set(int start) {
    boolean negated = take("^");
    List<IntPredicate> members = new ArrayList<>();
    do {
      if (at == pattern.length() || sees("[") || sees("&&")) {
        throw at == pattern.length()
            ? error("this '[' is never closed", start)
            : error("classes within classes are not supported; write \\[ or \\&", at);
      }
      int first = at;
      Item low = item();
      if (low.symbol >= 0 && !sees("-]") && !sees("-[") && at + 1 < pattern.length() && take("-")) {
        Item high = item();
        if (high.symbol < low.symbol) {
          throw error("a range must rise from one symbol to another", first);
        }
        members.add(c -> c >= low.symbol && c <= high.symbol);
      } else {
        members.add(low.test);
      }
    } while (!take("]"));
    return c -> negated != members.stream().anyMatch(member -> member.test(c));
  }

  private Item item() {
    int start = at;
    boolean escaped = take("\\");
    if (at == pattern.length()) {
      throw error("the pattern ends in a backslash", start);
    }
    Matcher code = CODE.matcher(pattern).region(at, pattern.length());
    if (escaped && code.lookingAt()) {
      at = code.end();
      int symbol = Integer.parseInt(code.group().replaceAll("[xu{}]", ""), 16);
      if (symbol > Character.MAX_CODE_POINT) {
        throw error("there is no such code point", start);
      }
      boolean pair =
          code.group(3) != null
              && Character.isHighSurrogate((char) symbol)
              && pattern.substring(at).matches("(?s)\\\\u[dD][c-fC-F]\\p{XDigit}{2}.*");
      return Item.of(pair ? Character.toCodePoint((char) symbol, (char) item().symbol) : symbol);
    }
    int symbol = pattern.codePointAt(at);
    at += Character.charCount(symbol);
    if (!escaped || symbol > 127 || !Character.isLetterOrDigit(symbol)) {
      return Item.of(symbol);
    }
    if ("tnrfae".indexOf(symbol) >= 0) {
      return Item.of("\t\n\r\f\u0007\u001b".charAt("tnrfae".indexOf(symbol)));
    }
    IntPredicate test =
        switch (Character.toLowerCase(symbol)) {
          case 'd' -> c -> c >= '0' && c <= '9';
          case 's' -> c -> c == ' ' || (c >= '\t' && c <= '\r');
          case 'w' -> c -> c == '_' || (c < 128 && Character.isLetterOrDigit(c));
          default -> throw error("the escape \\" + (char) symbol + " is not supported", start);
        };
    return new Item(-1, Character.isUpperCase(symbol) ? test.negate() : test);
  }

  private boolean sees(String text) {
    return pattern.startsWith(text, at);
  }

  private boolean take(String text) {
    boolean seen = sees(text);
    at += seen ? text.length() : 0;
    return seen;
  }

  private PatternSyntaxException error(String description, int position) {
    return new PatternSyntaxException(description, pattern, position);
  }
}
