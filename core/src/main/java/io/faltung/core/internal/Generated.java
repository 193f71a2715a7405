package io.faltung.core.internal;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Marks an expanded template, on which the linter reports bugs but not matters of style. */
@Retention(RetentionPolicy.SOURCE)
public @interface Generated {
  /** Returns the generator's name. */
  String value() default "template";
}
