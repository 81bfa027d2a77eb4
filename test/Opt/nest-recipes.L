// Each kind of schedule, on sizes that leave iterations over, with floats exact to the bit.
// RUN: %status 0 decaf-llvm -march=haswell --opt=all,-inline --remarks -c %s -o %t | grep nests | FileCheck %s
// RUN: for n in 5 37 40; do echo $n | %engines %s | tail -n 1 | grep -x 1 || exit 1; done
// RUN: echo 41 | %engines %s | grep ':15:.*index 40 is out of bounds'
// The names of the passes that this one has replaced still work.
// RUN: %status 0 decaf-llvm --opt=all,-interchange,-flatten --remarks -c %s -o %t | not grep -e nests -e lanes
float a[40][40], b[40][40], c[40][40], x[40], y[40];
int n;

void product() {
  int i, j, k;
  for (i = 0; i < n; i = i + 1) { for (j = 0; j < n; j = j + 1) {
    // CHECK-DAG: :15:{{.*}} interchanged, {{.*}}unrolled and jammed
    c[i][j] = 0.5;
    for (k = 0; k < n; k = k + 1) { c[i][j] = c[i][j] + a[i][k] * b[k][j]; }
  } }
}
void triangle() {
  int i, j, k;
  for (i = 0; i < n; i = i + 1) { for (k = 0; k < n; k = k + 1) {
    // CHECK-DAG: :[[@LINE+1]]:{{.*}} packed operand
    for (j = 0; j <= i; j = j + 1) { c[i][j] = c[i][j] + a[i][k] * a[j][k]; }
  } }
}
void sweep() {
  int i, j;
  for (i = 1; i < n - 1; i = i + 1) {
    // CHECK-DAG: :[[@LINE+1]]:{{.*}} skewed
    for (j = 1; j < n - 1; j = j + 1) { c[i][j] = (c[i - 1][j + 1] + c[i][j - 1] + c[i + 1][j]) / 3.0; }
  }
}
void rows() {
  int i, j;
  for (i = 0; i < n; i = i + 1) {
    // CHECK-DAG: :[[@LINE+1]]:{{.*}} unrolled and jammed
    for (j = 0; j < n; j = j + 1) { y[i] = y[i] + c[i][j] * x[j]; }
  }
}
// A statement that only reads has no place in the schedule.
void idle() {
  int i, j;
  float unused;
  for (i = 0; i < n; i = i + 1) {
    unused = b[i][0];
    for (j = 0; j < n; j = j + 1) { b[j][i] = b[j][i] + y[i]; }
  }
}

void main() {
  int i;
  float v;
  readint n;
  for (i = 0; i < 1600; i = i + 1) {
    v = (v * 1.7 + 0.3) % 5.0;
    a[i / 40][i % 40] = v; b[i % 40][i / 40] = v - 2.0; x[i % 40] = v;
  }
  product(); triangle(); sweep(); rows(); idle();
  for (i = 0; i < 1600; i = i + 1) { writefloat c[i / 40][i % 40] * 4096.0 + b[i / 40][i % 40]; }
  writechar '\n'; writeint 1; writechar '\n';
}
