// The twin of binary_search.dcf.
#include <stdio.h>

static int table[200000];
static int size, seed;

static int draw(int limit) {
  seed = (seed * 1366 + 150889) % 714025;
  return seed % limit;
}

// The key's index, or -1.
static int find(int key) {
  int low = 0, high = 0, middle = 0;
  low = 0;
  high = size - 1;
  for (int step = 0; step < size; step++) {
    if (low > high) {
      break;
    }
    middle = (low + high) / 2;
    if (table[middle] == key) {
      return middle;
    }
    if (table[middle] < key) {
      low = middle + 1;
    } else {
      high = middle - 1;
    }
  }
  return -1;
}

int main(void) {
  int found = 0, sum = 0, at = 0;
  size = 200000;
  seed = 3;
  for (int i = 1; i < size; i++) {
    table[i] = table[i - 1] + 1 + draw(4);
  }
  for (int query = 0; query < 2000000; query++) {
    at = find(draw(table[size - 1] + 1));
    if (at >= 0) {
      found += 1;
      sum = (sum + at) % 1000003;
    }
  }
  printf("%d %d\n", found, sum);
}
