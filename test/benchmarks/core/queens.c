// The twin of queens.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static bool column[16], rising[32], falling[32];
static int n;

static int place(int row) {
  int found = 0;
  if (row == n)
    return 1;
  for (int c = 0, end = n; c < end; c++)
    if (!column[c] && !rising[row + c] && !falling[row - c + n]) {
      column[c] = true;
      rising[row + c] = true;
      falling[row - c + n] = true;
      found += place(row + 1);
      column[c] = false;
      rising[row + c] = false;
      falling[row - c + n] = false;
    }
  return found;
}

int main(void) {
  n = atoi("12");
  printf("%d\n", place(0));
}
