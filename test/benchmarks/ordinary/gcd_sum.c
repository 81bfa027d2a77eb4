// The twin of gcd_sum.dcf.
#include <stdio.h>

static int value[3000];

static int gcd(int a, int b) {
  if (b == 0) {
    return a;
  }
  return gcd(b, a % b);
}

int main(void) {
  int seed = 0, sum = 0, coprime = 0, g = 0;
  seed = 8;
  for (int i = 0; i < 3000; i++) {
    seed = (seed * 7141 + 54773) % 259200;
    value[i] = seed + 1;
  }
  for (int i = 0; i < 3000; i++) {
    for (int j = i + 1; j < 3000; j++) {
      g = gcd(value[i], value[j]);
      sum = (sum + g) % 1000000007;
      if (g == 1) {
        coprime += 1;
      }
    }
  }
  printf("%d %d\n", sum, coprime);
}
