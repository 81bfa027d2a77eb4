// The twin of matmul.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static long a[1000000], b[1000000], c[1000000];

static void multiply(long n) {
  for (long i = 0; i < n; i++)
    for (long j = 0; j < n; j++)
      for (long k = 0; k < n; k++)
        c[i * n + j] += a[i * n + k] * b[k * n + j];
}

int main(void) {
  long sum = 0;
  srandom(1);
  long n = 700 + random() % 2;
  for (long i = 0; i < n * n; i++) {
    a[i] = i % 17 - 8;
    b[i] = i % 13 - 6;
  }
  multiply(n);
  for (long i = 0; i < n * n; i++)
    sum = (sum * 31 + c[i]) % 1000003;
  printf("%ld\n", sum);
}
