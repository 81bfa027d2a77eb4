// Two statements are in a cycle of distance four. The larger is unrolled and jammed by four, which
// breaks the cycle; the smaller would like eight, but must stay inside those four iterations.
// RUN: decaf-llvm --interpret %s > %t
// RUN: decaf-llvm --passes=sroa,simplifycfg,prepare-nests,nests -march=x86-64 --remarks %s \
// RUN:   -o %t.ll 2>&1 | FileCheck %s --implicit-check-not='[nests]'
// RUN: decaf-llvm -O0 --run %t.ll | diff %t -
float a[40][40], x[40], y[40];

void cycle(int n) {
  int i, j;
  for (i = 4; i < n; i = i + 1) {
    // CHECK: :[[@LINE+1]]:{{.*}} unrolled and jammed [nests]
    for (j = 0; j < n; j = j + 1) {
      x[i] = x[i] + y[i - 4] * a[1][j] + a[0][j] + a[2][j] + a[3][j] + a[4][j] + a[5][j] + a[6][j];
    }
    for (j = 0; j < n; j = j + 1) { y[i] = y[i] + x[i] * a[i][j]; }
  }
}

void main() {
  int i;
  for (i = 0; i < 40; i = i + 1) { a[0][i] = 1.5; a[1][i] = 0.125; a[i][7] = 0.5; }
  cycle(32);
  for (i = 0; i < 40; i = i + 1) { writefloat y[i]; }
}
