package org.dynglg.io.prediction;

import java.io.Closeable;
import java.io.IOException;

/** A file of predictions that takes them site by site, and appears only once it is whole. */
public interface PredictionFile extends Closeable {
  /** Takes a site's summaries, one for each of its {@link PredictionRows}. */
  void write(int site, double[][] rows) throws IOException;

  /** Finishes the file. Closing it without this discards it. */
  void commit() throws IOException;
}
