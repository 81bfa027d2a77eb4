// The twin of product.L.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static float a[800][800], b[800][800], c[800][800];

int main(void) {
  int n;
  float x = 0;
  if (scanf("%d", &n) != 1)
    return 1;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      x = x + 0.25F;
      if (x > 3.0F)
        x = -2.0F;
      a[i][j] = x;
      b[j][i] = 1.0F - x;
    }
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      float sum = 0;
      for (int k = 0; k < n; k++)
        sum = sum + a[i][k] * b[k][j];
      c[i][j] = sum;
    }
  for (int i = 0; i < n; i++)
    putchar(c[i][n - 1 - i] > 0.0F ? '+' : '-');
  putchar('\n');
}
