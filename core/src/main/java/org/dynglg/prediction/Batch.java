package org.dynglg.prediction;

/**
 * Consecutive {@link Places} that are kriged at once.
 *
 * @param index its position among the batches
 * @param from its first place
 */
record Batch(int index, int from, int count, Support support) {
  /** The place after its last. */
  int end() {
    return from + count;
  }
}
