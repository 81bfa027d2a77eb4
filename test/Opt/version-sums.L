// A loop whose test is of a sum, which the body uses as a subscript.
// RUN: %fires version %s && %fires runs %s
// RUN: %status 0 decaf-llvm --remarks -c %s -o %t | not grep ':13:.*kept$'
// RUN: for coin in 1 16 17 600; do echo 600 $coin | %engines %s | grep -x 1; done
// RUN: echo 601 20 | %engines %s | grep ':13:.*index 601 is'
// RUN: echo 600 -1 | %engines %s | grep ':13:.*index -1 is'
// RUN: echo 2147483647 2147483647 | %engines %s | grep ':13:.*index 2147483647 is'
int w[601];
void main() {
  int n, c, j;
  readint n; readint c;
  w[0] = 1;
  for (j = 0; j + c <= n; j = j + 1) { w[j + c] = w[j + c] + w[j]; } // fires
  writeint w[600 / c * c];
}
