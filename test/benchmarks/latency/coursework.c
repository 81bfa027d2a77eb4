// The twin of coursework.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int data[200], grid[100];
static bool composite[500];
static int seed;

static int next(void) {
  seed = (seed * 1103 + 12345) % 65536;
  return seed;
}

static int gcd(int a, int b) {
  if (b == 0)
    return a;
  return gcd(b, a % b);
}

static void swap(int i, int j) {
  int held = data[i];
  data[i] = data[j];
  data[j] = held;
}

static void quicksort(int low, int high) {
  if (high - low < 2)
    return;
  int store = low;
  for (int i = low; i < high - 1; i++)
    if (data[i] < data[high - 1]) {
      swap(i, store);
      store += 1;
    }
  swap(store, high - 1);
  quicksort(low, store);
  quicksort(store + 1, high);
}

static int find(int value, int low, int high) {
  for (int step = 0; step < 32; step++) {
    if (low >= high)
      break;
    int middle = (low + high) / 2;
    if (data[middle] < value)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static int countPrimes(int limit) {
  int count = 0;
  for (int p = 2; p < limit; p++)
    if (!composite[p]) {
      count += 1;
      for (int m = 2, end = (limit - 1) / p + 1; m < end; m++)
        composite[m * p] = true;
    }
  return count;
}

static void pascal(int rows) {
  for (int r = 0; r < rows; r++) {
    grid[r * 10] = 1;
    for (int c = 1; c < r + 1; c++)
      grid[r * 10 + c] = grid[r * 10 + c - 11] + grid[r * 10 + c - 10];
    for (int c = 0; c < r + 1; c++)
      printf("%4d", grid[r * 10 + c]);
    printf("\n");
  }
}

int main(void) {
  int size = atoi("200");
  for (int i = 0; i < size; i++)
    data[i] = next() % 1000;
  quicksort(0, size);
  printf("median %d\n", data[size / 2]);
  printf("below 500: %d\n", find(500, 0, size));
  printf("gcd %d\n", gcd(data[size - 1], data[size - 2]));
  printf("primes %d\n", countPrimes(size * 2));
  pascal(size / 20);
}
