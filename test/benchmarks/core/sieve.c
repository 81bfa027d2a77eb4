// The twin of sieve.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static bool composite[30000000];

int main(void) {
  int count = 0, limit = 30000000;
  for (int p = 2; p < 5478; p++)
    if (!composite[p])
      for (int m = p, end = (limit - 1) / p + 1; m < end; m++)
        composite[m * p] = true;
  for (int i = 2; i < limit; i++)
    if (!composite[i])
      count += 1;
  printf("%d\n", count);
}
