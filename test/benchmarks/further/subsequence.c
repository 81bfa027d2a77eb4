// The twin of subsequence.mc.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int table[6001][6001];
static unsigned char first[6000], second[6000];
static unsigned state;

static unsigned char letter(void) {
  state = state * 1664525 + 1013904223;
  return 'a' + (state / 65536) % 4;
}

int main(void) {
  int n;
  if (scanf("%d", &n) != 1)
    return 1;
  for (int i = 0; i < n; i++) {
    first[i] = letter();
    second[i] = letter();
  }
  for (int i = 1; i <= n; i++)
    for (int j = 1; j <= n; j++) {
      if (first[i - 1] == second[j - 1])
        table[i][j] = table[i - 1][j - 1] + 1;
      else if (table[i - 1][j] > table[i][j - 1])
        table[i][j] = table[i - 1][j];
      else
        table[i][j] = table[i][j - 1];
    }
  printf("%d\n", table[n][n]);
}
