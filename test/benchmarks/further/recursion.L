// Call-heavy recursion: three classics that do little but call.
int moves;

int fibonacci(int n) {
  if (n < 2) { return n; }
  return fibonacci(n - 1) + fibonacci(n - 2);
}

int ackermann(int m, int n) {
  if (m == 0) { return n + 1; }
  if (n == 0) { return ackermann(m - 1, 1); }
  return ackermann(m - 1, ackermann(m, n - 1));
}

void hanoi(int discs, int from, int to, int spare) {
  if (discs == 0) { return; }
  hanoi(discs - 1, from, spare, to);
  moves = moves + to - from + 1;
  hanoi(discs - 1, spare, to, from);
}

void main() {
  int a, b, c;
  readint a; readint b; readint c;
  writeint fibonacci(a); writechar ' ';
  writeint ackermann(3, b); writechar ' ';
  hanoi(c, 0, 2, 1);
  writeint moves; writechar '\n';
}
