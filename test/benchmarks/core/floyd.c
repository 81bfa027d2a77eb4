// The twin of floyd.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int dist[640000];
static int n;

int main(void) {
  int sum = 0;
  srandom(2);
  n = 700 + (int)random() % 2;
  for (int i = 0, end = n * n; i < end; i++)
    dist[i] = 1 + (int)random() % 1000;
  for (int k = 0; k < n; k++)
    for (int i = 0; i < n; i++)
      for (int j = 0; j < n; j++)
        if (dist[i * n + k] + dist[k * n + j] < dist[i * n + j])
          dist[i * n + j] = dist[i * n + k] + dist[k * n + j];
  for (int i = 0; i < n * n; i++)
    sum += dist[i];
  printf("%d\n", sum);
}
