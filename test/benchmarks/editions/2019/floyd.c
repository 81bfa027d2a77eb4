// The twin of floyd.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static long dist[640000];
static long n;

int main(void) {
  long sum = 0;
  srandom(2);
  n = 700 + random() % 2;
  for (long i = 0, end = n * n; i < end; i++)
    dist[i] = 1 + random() % 1000;
  for (long k = 0; k < n; k++)
    for (long i = 0; i < n; i++)
      for (long j = 0; j < n; j++)
        if (dist[i * n + k] + dist[k * n + j] < dist[i * n + j])
          dist[i * n + j] = dist[i * n + k] + dist[k * n + j];
  for (long i = 0; i < n * n; i++)
    sum += dist[i];
  printf("%ld\n", sum);
}
