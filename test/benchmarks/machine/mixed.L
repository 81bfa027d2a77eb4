// For the machine's own speed: loops, arrays, floats and calls.
int a[100][100], b[100][100], c[100][100];
boolean composite[1000000];

int fibonacci(int n) {
  if (n < 2) { return n; }
  return fibonacci(n - 1) + fibonacci(n - 2);
}

void main() {
  int i, j, k, count;
  float x;
  for (i = 0; i < 10000; i = i + 1) { a[i / 100][i % 100] = i; b[i % 100][i / 100] = i % 7; }
  for (i = 0; i < 400; i = i + 1) {
    for (j = 0; j < 100; j = j + 1) {
      for (k = 0; k < 100; k = k + 1) { c[i % 100][j] = c[i % 100][j] + a[i % 100][k] * b[k][j]; }
    }
  }
  for (i = 2; i < 1000000; i = i + 1) {
    x = x * 0.5 + 1.0;
    if (composite[i]) { continue; }
    count = count + 1;
    for (j = 2 * i; j < 1000000; j = j + i) { composite[j] = true; }
  }
  writeint c[99][99] + count + fibonacci(30);
  writefloat x;
}
