// The twin of mergesort.mc.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int data[2000000], merged[2000000];

static void sort(int low, int high) {
  if (high - low < 2)
    return;
  int middle = (low + high) / 2;
  sort(low, middle);
  sort(middle, high);
  int i = low, j = middle, k = low;
  while (i < middle && j < high) {
    if (data[i] <= data[j]) {
      merged[k] = data[i];
      i++;
    } else {
      merged[k] = data[j];
      j++;
    }
    k++;
  }
  while (i < middle) {
    merged[k] = data[i];
    i++;
    k++;
  }
  for (i = low; i < k; i++)
    data[i] = merged[i];
}

int main(void) {
  int n;
  unsigned state = 0, digest = 0;
  if (scanf("%d", &n) != 1)
    return 1;
  for (int i = 0; i < n; i++) {
    state = state * 1664525 + 1013904223;
    data[i] = state / 256;
  }
  sort(0, n);
  for (int i = 0; i < n; i++)
    digest = digest * 31 + data[i];
  printf("%u\n", digest);
}
