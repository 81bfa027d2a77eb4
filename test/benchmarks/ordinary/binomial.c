// The twin of binomial.dcf.
#include <stdio.h>

static int seed;

static int draw(int limit) {
  seed = (seed * 1366 + 150889) % 714025;
  return seed * limit / 714025;
}

static int choose(int n, int k) {
  if (k == 0 || k == n) {
    return 1;
  }
  return choose(n - 1, k - 1) + choose(n - 1, k);
}

int main(void) {
  int n = 0, k = 0, sum = 0;
  seed = 18;
  for (int round = 0; round < 120; round++) {
    n = 20 + draw(8);
    k = draw(n + 1);
    sum = (sum * 31 + choose(n, k)) % 1000003;
  }
  printf("%d\n", sum);
}
