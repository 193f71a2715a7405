package io.faltung.batch.internal.table;

import java.util.Locale;
import java.util.regex.Pattern;

/** What a column's name may say of it. Names are compared as words in lower case. */
enum ColumnName {
  /** An axis, wherever it stands. */
  AXIS(
      "((unix|utc|elapsed|epoch|date|local|rel|abs) ?)?(time|timestamp|timepoint|timestep|zeit|temps|tiempo)( .*)?|.* timestamp|(date|datum|epoch|elapsed|seconds|millis|micros|wavelength|wavenumber|x value)( .*)?|index|idx|unnamed 0"),
  /** An axis, or a measurement. */
  MAYBE_AXIS(
      "(t|x|n|i|no|nr|pt|point|row|samples?|frame|step|tick|ms|s|secs?|ts|freq\\w*|depth|scan|record|channel)( .*)?|.* index"),
  IDENTIFIER(
      "id( .*)?|.* id|(.* )?#|(serial|station|sensor|device|subject|user|node|probe|site|participant|patient)( (no|nr|number))?"),
  /** What a signal comes from. */
  SOURCE(
      "id|(station|sensor|device|subject|user|node|probe|site|participant|patient|location|ticker|symbol|country|entity|city)( ?(id|no|nr|number|name|code))?"),
  CALENDAR("yy(yy)?|yr|year|jahr|month|monat|day|tag|doy|hour|stunde|minute|second"),
  /**
   * A field of a date if it follows another, and otherwise perhaps millimetres, a minimum or a
   * heart rate.
   */
  CALENDAR_FIELD("mm|mo|mon|mn|dd|dy|da|hh|hr|h|mi|min|ss|sec"),
  /** A part of the year or the week, in words. */
  SEASON("month|monat|mon|quarter|qtr|season|period|week(day)?|day( of week)?|dow|time.*"),
  LABEL(
      "(.* )?(label|class|category|flags?|status|code|type|group|run|trial|cycle|sweep|state|mode|qc|qa|quality|counter)|(.* )?(cycle|step|loop|run|scan|sweep|trial|frame|record) (number|no|nr|index|count)|i ?e? ?range"),
  ANGLE(
      "(.* )?(w?dir|direction|wd|drct|mwd|azimuth|bearing|heading|course|cog|yaw|phase|angle|theta|phi|lon|longitude|lat|latitude)\\d*( .*)?|(.* )?(deg|degrees?|deg ?[tn])"),
  FREQUENCY("freq\\w*( .*)?");

  private final Pattern pattern;

  ColumnName(String regex) {
    pattern = Pattern.compile(regex);
  }

  boolean fits(String name) {
    return pattern.matcher(words(name)).matches();
  }

  /** Returns a name as words in lower case. */
  static String words(String name) {
    return name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
        .toLowerCase(Locale.ROOT)
        .replace("#", " # ")
        .replaceAll("[^\\p{L}\\d#]+", " ")
        .strip();
  }
}
