package org.dynglg.diagnostics;

/**
 * Radix-2 transforms in place, for autocovariances. The spectrum stays in bit-reversed order, since
 * it is only squared and transformed back.
 */
final class Fourier {
  final int size;
  private final double[] cos;
  private final double[] sin;

  /** For a size that is a power of two. */
  Fourier(int size) {
    this.size = size;
    cos = new double[size / 2];
    sin = new double[size / 2];
    for (int i = 0; i < size / 2; i++) {
      cos[i] = StrictMath.cos(2 * Math.PI * i / size);
      sin[i] = StrictMath.sin(2 * Math.PI * i / size);
    }
  }

  void forward(double[] real, double[] imaginary) {
    for (int span = size / 2, step = 1; span >= 1; span /= 2, step *= 2) {
      for (int start = 0; start < size; start += 2 * span) {
        for (int i = start, turn = 0; i < start + span; i++, turn += step) {
          double re = real[i] - real[i + span];
          double im = imaginary[i] - imaginary[i + span];
          real[i] += real[i + span];
          imaginary[i] += imaginary[i + span];
          real[i + span] = re * cos[turn] + im * sin[turn];
          imaginary[i + span] = im * cos[turn] - re * sin[turn];
        }
      }
    }
  }

  /** Undoes {@link #forward}, but for a factor of the size. */
  void backward(double[] real, double[] imaginary) {
    for (int span = 1, step = size / 2; span < size; span *= 2, step /= 2) {
      for (int start = 0; start < size; start += 2 * span) {
        for (int i = start, turn = 0; i < start + span; i++, turn += step) {
          double re = real[i + span] * cos[turn] - imaginary[i + span] * sin[turn];
          double im = imaginary[i + span] * cos[turn] + real[i + span] * sin[turn];
          real[i + span] = real[i] - re;
          imaginary[i + span] = imaginary[i] - im;
          real[i] += re;
          imaginary[i] += im;
        }
      }
    }
  }
}
