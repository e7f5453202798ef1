package org.dynglg.io.time;

/** A period that the user puts times into. A week starts on Monday. */
public enum Step {
  HOUR,
  DAY,
  WEEK,
  MONTH,
  YEAR,

  /** The data's own step, even where combining rows would otherwise make it daily. */
  KEEP
}
