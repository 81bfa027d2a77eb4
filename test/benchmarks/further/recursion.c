// The twin of recursion.L.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int moves;

static int fibonacci(int n) {
  if (n < 2)
    return n;
  return fibonacci(n - 1) + fibonacci(n - 2);
}

static int ackermann(int m, int n) {
  if (m == 0)
    return n + 1;
  if (n == 0)
    return ackermann(m - 1, 1);
  return ackermann(m - 1, ackermann(m, n - 1));
}

static void hanoi(int discs, int from, int to, int spare) {
  if (discs == 0)
    return;
  hanoi(discs - 1, from, spare, to);
  moves = moves + to - from + 1;
  hanoi(discs - 1, spare, to, from);
}

int main(void) {
  int a, b, c;
  if (scanf("%d %d %d", &a, &b, &c) != 3)
    return 1;
  printf("%d ", fibonacci(a));
  printf("%d ", ackermann(3, b));
  hanoi(c, 0, 2, 1);
  printf("%d\n", moves);
}
