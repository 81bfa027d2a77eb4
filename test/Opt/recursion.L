// programs/mit/runaway.dcf shows that these still overflow the stack.
// RUN: %fires recursion %s
// RUN: echo 20 | %engines %s | grep -x '6765 210 43 20'
int fibonacci(int n) {
  if (n < 2) { return n; }
  return fibonacci(n - 1) + fibonacci(n - 2); // fires
}
int sum(int n) {
  if (n == 0) { return 0; }
  return n + sum(n - 1); // fires
}
int ackermann(int m, int n) {
  if (m == 0) { return n + 1; }
  if (n == 0) { return ackermann(m - 1, 1); }
  return ackermann(m - 1, ackermann(m, n - 1)); // fires
}
// Copies of its array would make each frame larger.
int depth(int n) {
  int seen[50];
  seen[n] = 1;
  if (n == 0) { return 0; }
  return depth(n - 1) + seen[n * 7 % 50] * 0 - seen[n / 2] * 0 - seen[n - 1] + 1;
}
void main() {
  int n;
  readint n;
  writeint fibonacci(n); writechar ' '; writeint sum(n); writechar ' ';
  writeint ackermann(n / 10, n); writechar ' '; writeint depth(n);
}
