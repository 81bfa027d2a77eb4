// The twin of sieve.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static bool composite[30000000];

int main(void) {
  long count = 0, limit = 30000000;
  for (long p = 2; p < 5478; p++)
    if (!composite[p])
      for (long m = p, end = (limit - 1) / p + 1; m < end; m++)
        composite[m * p] = true;
  for (long i = 2; i < limit; i++)
    if (!composite[i])
      count += 1;
  printf("%ld\n", count);
}
