// The twin of heapsort.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int heap[1500000];

static void sift(int root, int size) {
  for (int level = 0; level < 32; level++) {
    int child = 2 * root + 1;
    if (child >= size)
      return;
    if (child + 1 < size && heap[child + 1] > heap[child])
      child += 1;
    if (heap[root] >= heap[child])
      return;
    int held = heap[root];
    heap[root] = heap[child];
    heap[child] = held;
    root = child;
  }
}

int main(void) {
  int n = 1500000, sum = 0;
  srandom(5);
  for (int i = 0; i < n; i++)
    heap[i] = (int)random() % 1000000;
  for (int i = 0; i < n / 2; i++)
    sift(n / 2 - 1 - i, n);
  for (int i = 1; i < n; i++) {
    int held = heap[0];
    heap[0] = heap[n - i];
    heap[n - i] = held;
    sift(0, n - i);
  }
  for (int i = 0; i < n; i++)
    sum = (sum * 7 + heap[i]) % 1000003;
  printf("%d\n", sum);
}
