// The twin of histogram.L.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int bucket[1000];

int main(void) {
  int count, value;
  if (scanf("%d", &count) != 1)
    return 1;
  for (int i = 0; i < count; i++) {
    if (scanf("%d", &value) != 1)
      return 1;
    bucket[value % 1000] = bucket[value % 1000] + 1;
  }
  for (int i = 0; i < 1000; i++)
    printf("%d\n", bucket[i]);
}
