// RUN: %engines %s | %exactly
int moves;

int fibonacci(int n) {
  if (n < 2) { return n; }
  return fibonacci(n - 1) + fibonacci(n - 2);
}

int gcd(int a, int b) {
  if (b == 0) { return a; }
  return gcd(b, a % b);
}

int move() { moves = moves + 1; return moves; }

void hanoi(int discs, char from, char to, char spare) {
  if (discs == 0) { return; }
  hanoi(discs - 1, from, spare, to);
  move();
  hanoi(discs - 1, spare, to, from);
}

void main() {
  hanoi(8, 'a', 'c', 'b');
  writeint fibonacci(15); writechar ' ';
  writeint gcd(1071, 462); writechar ' ';
  writeint moves * 1000 + move() - moves;
}
// CHECK: 610 21 255000
