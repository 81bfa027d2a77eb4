// Induction variables that fall, take long steps, follow another, or meet in the middle. Each
// loop touches the very ends of its array, and must still lose its checks.
// RUN: %fires version %s
// RUN: %status 0 decaf-llvm -O3 --remarks --emit=llvm %s -o %t | not grep kept
// RUN: echo 100 | %engines %s | grep -x 50
// RUN: echo 101 | %engines %s | grep ':12:41: runtime error: index 100 is'
int a[100];
void main() {
  int n, i, j, held;
  readint n;

  for (i = n - 1; i >= 0; i = i - 1) {  a[i] = i; } // fires
  for (i = 0; i < n; i = i + 2) { a[i + 1] = a[i] + 2; } // fires
  j = n - 1;
  for (i = 0; i <= n - 1; i = i + 1) { a[j] = a[j] + 1; j = j - 1; } // fires
  i = 0;
  j = n - 1;
  while (i < j) { held = a[i]; a[i] = a[j]; a[j] = held; i = i + 1; j = j - 1; } // fires
  for (i = 0; i < n; i = i + 1) { for (j = i + 1; j < n; j = j + 1) { // fires
    if (a[j] < a[i]) { held = held + 1; }
  } }
  writeint a[49] - 1 + held * 0;
}
