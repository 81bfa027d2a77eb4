// The manual's spelling and its author's, side by side.
// RUN: %engines %s | %exactly
Function int twice(int x) { return 2 * x; };
function bool odd(int x) { return x % 2 == 1; }
func void line() { cout("\n"); }

int main() {
  int a, b, i;
  cout(func twice(2), twice(3), True, false, odd(3));
  func line();
  // CHECK: 4 6 True False True
  if (a == 1) { b = 1; }; else { b = 2; };
  if (a == 0) { a = 3; } else { a = 4; }
  (a > b) ? { a++; } : { b--; };
  (a < b) ? a = 10 : b = 20;
  for (i = 3; i > 0; i--) { int fresh; fresh++; a = a + fresh; };
  while (b > 18) { b--; }
  cout(a, b);
  line();
  // CHECK-NEXT: 7 18
  return 5;
}
