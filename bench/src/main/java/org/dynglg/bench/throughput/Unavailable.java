package org.dynglg.bench.throughput;

/** A row cannot be measured on this machine or these data. The message says what it needs. */
final class Unavailable extends Exception {
  private static final long serialVersionUID = 1;

  Unavailable(String message) {
    super(message);
  }
}
