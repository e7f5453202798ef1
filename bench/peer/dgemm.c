/* Times OpenBLAS's product of an n by n and an n by J matrix, on one thread.
 * Usage: dgemm N J SECONDS
 * Prints the median seconds of a product over nine batches, then the library's version and kernel.
 * Needs Debian's gcc, libc6-dev and libopenblas0. */
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { BATCHES = 9, COLUMN_MAJOR = 102, AS_IS = 111 };

typedef void Product(int, int, int, int, int, int, double, const double *, int, const double *, int,
                     double, double *, int);

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

static double *filled(int count) {
  double *values = aligned_alloc(64, (count + 7) / 8 * 64);
  for (int i = 0; i < count; i++) values[i] = rand() / (double)RAND_MAX - 0.5;
  return values;
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv) {
  if (argc != 4) return fputs("Usage: dgemm N J SECONDS\n", stderr), 2;
  void *library = dlopen("libopenblas.so.0", RTLD_NOW);
  if (!library) library = dlopen("libopenblas.dylib", RTLD_NOW);
  if (!library) return fputs("OpenBLAS was not found.\n", stderr), 1;
  Product *product = (Product *)dlsym(library, "cblas_dgemm");
  char *(*config)(void) = (char *(*)(void))dlsym(library, "openblas_get_config");
  char *(*kernel)(void) = (char *(*)(void))dlsym(library, "openblas_get_corename");
  void (*threads)(int) = (void (*)(int))dlsym(library, "openblas_set_num_threads");
  if (!product || !config || !kernel || !threads) return fputs("This is not OpenBLAS.\n", stderr), 1;
  threads(1);

  int n = atoi(argv[1]), times = atoi(argv[2]);
  double *a = filled(n * n), *b = filled(n * times), *c = filled(n * times), seconds[BATCHES];
  for (int batch = 0; batch < BATCHES; batch++) {
    double start = now();
    int calls = 0;
    do {
      product(COLUMN_MAJOR, AS_IS, AS_IS, n, times, n, 1, a, n, b, n, 0, c, n);
      calls++;
    } while (now() - start < atof(argv[3]) / BATCHES);
    seconds[batch] = (now() - start) / calls;
  }
  for (int t = 0; t < times; t++) {
    double error = c[t * n + t % n];
    for (int k = 0; k < n; k++) error -= a[k * n + t % n] * b[t * n + k];
    if (!(fabs(error) < 1e-9)) return fputs("OpenBLAS's product is wrong.\n", stderr), 1;
  }
  qsort(seconds, BATCHES, sizeof(double), ascending);
  printf("%.9e\n%.15s, %s kernel\n", seconds[BATCHES / 2], config(), kernel());
  return 0;
}
