package io.faltung.batch.internal.fits;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.faltung.batch.internal.base.FileBytes;
import io.faltung.batch.internal.base.Spelling;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A FITS header, as its cards of 80 characters. Those that are not changed stay as they are. */
final class Header {
  static final int BLOCK = 2880;
  private static final int CARD = 80;

  private final List<String> cards;

  Header(List<String> cards) {
    this.cards = new ArrayList<>(cards);
  }

  /** Reads the header at a place, without its last card. */
  static Header read(FileBytes file, long at) throws IOException {
    List<String> cards = new ArrayList<>();
    for (long next = at; cards.size() < 1 << 20; next += BLOCK) {
      String block = new String(file.bytes(next, BLOCK), ISO_8859_1);
      for (int i = 0; i < BLOCK; i += CARD) {
        if (block.startsWith("END     ", i)) {
          return new Header(cards);
        }
        cards.add(block.substring(i, i + CARD));
      }
    }
    throw new IOException("the FITS header has no end");
  }

  static long padded(long size) {
    return (size + BLOCK - 1) / BLOCK * BLOCK;
  }

  /** Returns the bytes that this takes in a file. */
  long size() {
    return padded((cards.size() + 1L) * CARD);
  }

  Header copy() {
    return new Header(cards);
  }

  private int find(String key) {
    String start = String.format("%-8s=", key);
    return IntStream.range(0, cards.size())
        .filter(i -> cards.get(i).startsWith(start))
        .findFirst()
        .orElse(-1);
  }

  /** Returns a card's value without its quotes or comment; nothing if there is no such card. */
  String text(String key) {
    int index = find(key);
    return index < 0
        ? ""
        : cards.get(index).substring(9).replaceFirst("/.*", "").replace("'", "").strip();
  }

  double number(String key, double otherwise) {
    double number = Spelling.parse(text(key));
    return Double.isNaN(number) ? otherwise : number;
  }

  boolean has(String key) {
    return find(key) >= 0;
  }

  List<String> cards() {
    return List.copyOf(cards);
  }

  /** Sets a card that exists to some text. */
  void set(String key, String text) {
    cards.set(find(key), String.format("%-80.80s", String.format("%-8s= '%s'", key, text)));
  }

  /** Adds as many HISTORY cards as a text needs. FITS allows printable ASCII only. */
  void addHistory(String text) {
    String ascii = text.replaceAll("[^ -~]", "?");
    for (int at = 0; at < ascii.length(); at += CARD - 8) {
      cards.add(String.format("HISTORY %-72.72s", ascii.substring(at)));
    }
  }

  /** Sets a card's value, unless it has it already, and keeps its comment. A new card goes last. */
  void set(String key, double value) {
    int index = find(key);
    if (index >= 0 && number(key, Double.NaN) == value) {
      return;
    }
    String comment =
        index < 0 || cards.get(index).indexOf('/') < 0
            ? ""
            : " " + cards.get(index).substring(cards.get(index).indexOf('/'));
    String digits =
        value == Math.rint(value) && Math.abs(value) < 1e19
            ? new BigDecimal(value).toPlainString()
            : Double.toString(value);
    String card = card(key, digits, comment);
    if (index < 0) {
      cards.add(card);
    } else {
      cards.set(index, card);
    }
  }

  static String card(String key, String value, String comment) {
    return String.format("%-80.80s", String.format("%-8s= %20s%s", key, value, comment));
  }

  void remove(String... keys) {
    for (String key : keys) {
      cards.removeIf(card -> card.startsWith(String.format("%-8s", key)));
    }
  }

  /** Returns the lengths of the axes, slowest first. */
  int[] shape() throws IOException {
    double rank = number("NAXIS", -1);
    int[] shape =
        IntStream.range(0, (int) Math.min(999, rank))
            .map(axis -> (int) number("NAXIS" + ((int) rank - axis), -1))
            .toArray();
    if (rank < 0 || Arrays.stream(shape).anyMatch(length -> length < 0)) {
      throw new IOException("the FITS header does not give the length of each axis");
    }
    return shape;
  }

  /** Returns how many values the axes hold. */
  double count() throws IOException {
    return shape().length == 0
        ? 0
        : Arrays.stream(shape()).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  byte[] bytes() {
    return String.format("%-" + size() + "s", String.join("", cards) + "END").getBytes(ISO_8859_1);
  }
}
