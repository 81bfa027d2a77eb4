// The inner loop's limit is also the next value of the induction variable around it.
// RUN: %fires nests %s
// RUN: echo 30 | %engines %s | grep -x 13950
int a[30][30], b[30][30], c[30][30];
void main() {
  int n, i, j, k, s;
  readint n;
  for (i = 0; i < 900; i = i + 1) { a[i / 30][i % 30] = n - 29; b[i / 30][i % 30] = 31 - n; }
  for (i = 0; i < n; i = i + 1) { for (j = 0; j < n; j = j + 1) { // fires
    s = 0;
    for (k = 0; k < j + 1; k = k + 1) { s = s + a[i][k] * b[k][j]; } // fires
    c[i][j] = s;
  } }
  s = 0;
  for (i = 0; i < 900; i = i + 1) { s = s + c[i / 30][i % 30]; }
  writeint s;
}
