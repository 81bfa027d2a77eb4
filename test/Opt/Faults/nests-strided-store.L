// Unroll-and-jam puts a strided load and a store of one element into the same iteration, which must
// keep their order.
// RUN: echo 64 0 | %stressed %s | grep -x '2080'
int a[100][200], b[100][100];
void main() { int i, j, n, p, s;
  readint n; readint p;
  for (j = 0; j < n; j = j + 1) {
    for (i = 0; i < n; i = i + 1) {
      a[i][2*j] = i + 1;
      b[i][j] = a[i+p][2*j];
      a[i][2*j+1] = j;
    }
  }
  for (i = 0; i < n; i = i + 1) { s = s + b[i][i]; }
  writeint s;
}
