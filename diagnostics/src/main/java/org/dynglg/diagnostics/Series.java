package org.dynglg.diagnostics;

import java.util.Arrays;

/**
 * Pieces of equal length, each less its own mean, with their average autocovariances.
 *
 * <p>Lags are computed on demand, eight at a time, because a chain that mixes needs few. One that
 * asks for many gets them all from a Fourier transform.
 */
final class Series {
  private static final int BATCH = 8;
  private static final int DIRECT_LAGS = 192;

  /** The pieces, each followed by a batch of zeros. */
  private double[] centred = new double[0];

  private double[] means = new double[0];
  private double[] autocovariances = new double[0];
  private Fourier fourier = new Fourier(1);
  private int pieces;
  private int length;
  private int known;
  private double squares;

  /** Takes consecutive pieces of an array, starting at {@code from}. */
  void load(double[] values, int from, int pieces, int length) {
    this.pieces = pieces;
    this.length = length;
    int stride = length + BATCH;
    if (centred.length < pieces * stride) {
      centred = new double[pieces * stride];
    }
    if (means.length < pieces) {
      means = new double[pieces];
    }
    if (autocovariances.length < stride) {
      autocovariances = new double[stride];
    }
    known = 0;
    squares = 0;
    for (int piece = 0; piece < pieces; piece++) {
      int start = from + piece * length;
      means[piece] = mean(values, start, length);
      squares += centre(values, start, means[piece], piece * stride);
      Arrays.fill(centred, piece * stride + length, (piece + 1) * stride, 0);
    }
  }

  double mean(int piece) {
    return means[piece];
  }

  /** The average of the pieces' variances, with divisor length - 1. */
  double withinVariance() {
    return squares / pieces / (length - 1);
  }

  /** The variance of the pieces' means. */
  double betweenVariance() {
    return variance(means, pieces);
  }

  /** The potential scale reduction of the pieces; NaN if all values are equal. */
  double rhat() {
    return Math.sqrt(betweenVariance() / withinVariance() + (length - 1.0) / length);
  }

  /** The effective size of all pieces together. */
  double ess() {
    return Geyer.ess(this::autocovariance, betweenVariance(), pieces, length);
  }

  /** The average over pieces of the autocovariance with divisor {@code length}. */
  double autocovariance(int lag) {
    if (lag >= known && lag >= DIRECT_LAGS) {
      transform();
    }
    while (lag >= known) {
      Arrays.fill(autocovariances, known, known + BATCH, 0);
      for (int piece = 0; piece < pieces; piece++) {
        addBatch(piece * (length + BATCH));
      }
      known += BATCH;
    }
    return autocovariances[lag] / pieces / length;
  }

  /** The variance of the first {@code count} values, with divisor count - 1. */
  static double variance(double[] values, int count) {
    double mean = mean(values, 0, count);
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += (values[i] - mean) * (values[i] - mean);
    }
    return sum / (count - 1);
  }

  /** Summed about the first value, so that a constant's mean is exact and offsets cost nothing. */
  static double mean(double[] values, int from, int count) {
    double origin = values[from];
    double even = 0;
    double odd = 0;
    int i = from + (count & 1);
    for (int end = from + count - 1; i < end; i += 2) {
      even += values[i] - origin;
      odd += values[i + 1] - origin;
    }
    return origin + (even + odd) / count;
  }

  private double centre(double[] values, int from, double mean, int to) {
    double[] x = centred;
    double sum = 0;
    for (int i = 0; i < length; i++) {
      double value = values[from + i] - mean;
      x[to + i] = value;
      sum += value * value;
    }
    return sum;
  }

  /** Eight independent sums hide the latency of addition. */
  private void addBatch(int start) {
    double[] x = centred;
    int lag = known;
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;
    for (int i = start + lag, end = start + length; i < end; i++) {
      double value = x[i - lag];
      s0 += value * x[i];
      s1 += value * x[i + 1];
      s2 += value * x[i + 2];
      s3 += value * x[i + 3];
      s4 += value * x[i + 4];
      s5 += value * x[i + 5];
      s6 += value * x[i + 6];
      s7 += value * x[i + 7];
    }
    autocovariances[lag] += s0;
    autocovariances[lag + 1] += s1;
    autocovariances[lag + 2] += s2;
    autocovariances[lag + 3] += s3;
    autocovariances[lag + 4] += s4;
    autocovariances[lag + 5] += s5;
    autocovariances[lag + 6] += s6;
    autocovariances[lag + 7] += s7;
  }

  /** Two pieces share a transform: the real part of a complex autocovariance is the sum of both. */
  private void transform() {
    int size = Integer.highestOneBit(2 * length - 1) << 1;
    if (fourier.size != size) {
      fourier = new Fourier(size);
    }
    double[][] wave = new double[2][size];
    double[][] power = new double[2][size];
    for (int piece = 0; piece < pieces; piece += 2) {
      for (int part = 0; part < 2; part++) {
        Arrays.fill(wave[part], 0);
        if (piece + part < pieces) {
          System.arraycopy(centred, (piece + part) * (length + BATCH), wave[part], 0, length);
        }
      }
      fourier.forward(wave[0], wave[1]);
      for (int i = 0; i < size; i++) {
        power[0][i] += wave[0][i] * wave[0][i] + wave[1][i] * wave[1][i];
      }
    }
    fourier.backward(power[0], power[1]);
    for (int lag = known; lag < length; lag++) {
      autocovariances[lag] = power[0][lag] / size;
    }
    known = length;
  }
}
