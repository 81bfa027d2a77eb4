// A phi after a switch must get the same value on each edge from that switch.
// RUN: echo 50 | %stressed %s | grep -x '16 246'
// RUN: echo 50 | decaf-llvm -w --opt=nests --run %s | grep -x '16 246'
int a[100][100], b[100][100];
void main() { int i, j, n, t, v;
  readint n; 
  for (i = 0; i < n; i = i + 1) { for (j = 0; j < n; j = j + 1) { a[i][j] = i*j+n; } }
  for (i = 0; i < n; i = i + 1) { t = i * 3 + 1; for (j = 0; j < n; j = j + 1) { v = t; if (j != 3 && j != 7 && j != 12) { v = a[j][i]; a[j][i] = v + 1; } b[j][i] = v; } }
  writeint b[3][5]; writechar ' '; writeint b[4][n-1];
}
