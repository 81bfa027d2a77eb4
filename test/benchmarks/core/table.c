// The twin of table.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
  for (int i = 1; i < 1501; i++) {
    for (int j = 1; j < 1501; j++)
      printf("%d ", i * j);
    printf("\n");
  }
}
