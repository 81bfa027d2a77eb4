// The twin of insertion_sort.dcf.
#include <stdio.h>

static int a[50000];

static void sort(int n) {
  int key = 0, j = 0;
  for (int i = 1; i < n; i++) {
    key = a[i];
    j = i - 1;
    for (int step = 0; step < i; step++) {
      if (a[j] <= key) {
        break;
      }
      a[j + 1] = a[j];
      j -= 1;
    }
    a[j + 1] = key;
  }
}

int main(void) {
  int seed = 0, sum = 0;
  seed = 2;
  for (int i = 0; i < 50000; i++) {
    seed = (seed * 1366 + 150889) % 714025;
    a[i] = seed;
  }
  sort(50000);
  for (int i = 0; i < 50000; i++) {
    sum = (sum * 31 + a[i]) % 1000003;
  }
  printf("%d\n", sum);
}
