// The twin of matmul.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int a[1000000], b[1000000], c[1000000];

static void multiply(int n) {
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++)
      for (int k = 0; k < n; k++)
        c[i * n + j] += a[i * n + k] * b[k * n + j];
}

int main(void) {
  int sum = 0;
  srandom(1);
  int n = 700 + (int)random() % 2;
  for (int i = 0; i < n * n; i++) {
    a[i] = i % 17 - 8;
    b[i] = i % 13 - 6;
  }
  multiply(n);
  for (int i = 0; i < n * n; i++)
    sum = (sum * 31 + c[i]) % 1000003;
  printf("%d\n", sum);
}
