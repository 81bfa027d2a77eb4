// The twin of quicksort.dcf.
#include <stdio.h>

static int a[2000000];
static int n, seed;

static int draw(void) {
  seed = (seed * 1021 + 24631) % 2097152;
  return seed;
}

static void swap(int i, int j) {
  int t = 0;
  t = a[i];
  a[i] = a[j];
  a[j] = t;
}

static int partition(int low, int high) {
  int pivot = 0, store = 0;
  pivot = a[high];
  store = low;
  for (int j = low; j < high; j++) {
    if (a[j] < pivot) {
      swap(store, j);
      store += 1;
    }
  }
  swap(store, high);
  return store;
}

static void quicksort(int low, int high) {
  int middle = 0;
  if (low < high) {
    middle = partition(low, high);
    quicksort(low, middle - 1);
    quicksort(middle + 1, high);
  }
}

int main(void) {
  int sum = 0;
  n = 2000000;
  seed = 1;
  for (int i = 0; i < n; i++) {
    a[i] = draw();
  }
  quicksort(0, n - 1);
  for (int i = 0; i < n; i++) {
    sum = (sum * 31 + a[i]) % 1000003;
  }
  printf("%d\n", sum);
}
