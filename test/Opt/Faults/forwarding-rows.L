// LLVM's loop load elimination would forward a whole row past a store to one of its elements.
// RUN: echo 40 | %stressed %s | grep -x '19 7'
int m[300][2], from[300][2], to[300][2];
void main() {
  int n, i;
  readint n;
  for (i = 0; i < n; i = i + 1) { from[i][0] = i; from[i][1] = n; }
  for (i = 0; i < n; i = i + 1) {
    m[i + 1] = from[i];
    m[i + 1][1] = 7;
    to[i] = m[i];
  }
  writeint to[n / 2][0]; writechar ' '; writeint to[n / 2][1];
}
