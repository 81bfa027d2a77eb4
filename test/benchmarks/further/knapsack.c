// The twin of knapsack.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int best[200002], weight[4000], worth[4000];

int main(void) {
  srandom(6);
  int capacity = 100000 - (int)random() % 2, items = 4000;
  for (int i = 0; i < items; i++) {
    weight[i] = 1 + (int)random() % 5000;
    worth[i] = (int)random() % 1000;
  }
  for (int i = 0; i < items; i++) {
    int from = i % 2 * (capacity + 1), to = (i + 1) % 2 * (capacity + 1);
    for (int j = 0; j < capacity + 1; j++) {
      int value = best[from + j];
      if (j >= weight[i])
        if (best[from + j - weight[i]] + worth[i] > value)
          value = best[from + j - weight[i]] + worth[i];
      best[to + j] = value;
    }
  }
  printf("%d\n", best[items % 2 * (capacity + 1) + capacity]);
}
