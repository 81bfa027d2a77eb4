// What the innermost loop of a new nest may assume: independent iterations, and packed operands.
// RUN: decaf-llvm --passes=sroa,simplifycfg,prepare-nests,nests -march=haswell --emit=llvm %s \
// RUN:   | FileCheck %s
int a[99][99], b[99][99], c[99][99];

// The interchanged loop has independent iterations.
// CHECK-LABEL: @parallel(
// CHECK: !llvm.access.group
void parallel(int n) {
  int i, j;
  for (i = 0; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) { a[j][i] = b[j][i]; }
  }
}

// Here it carries a dependence, of a distance that the cost model sees.
// CHECK-LABEL: @near(
// CHECK: nest.entry:
// CHECK-NOT: !llvm.access.group
void near(int n) {
  int i, j;
  for (i = 0; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) { a[j][i + 1] = a[j][i] + b[j][i]; }
  }
}

// Here the cost model takes it for parallel, and only the dependence test objects.
// CHECK-LABEL: @far(
// CHECK-NOT: !llvm.access.group
void far(int n) {
  int i, j;
  for (i = 0; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) { a[j][i + 5] = a[j][i] + b[j][i]; }
  }
}

// LLVM may reorder strided accesses within an iteration of a parallel loop.
// CHECK-LABEL: @strided(
// CHECK: nest.entry:
// CHECK-NOT: !llvm.access.group
void strided(int n) {
  int i, j;
  for (i = 0; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) { a[j][2 * i] = a[j][2 * i + 1] + b[j][i]; }
  }
}

// Rows of two elements make a stride too.
// CHECK-LABEL: @shortRows(
// CHECK: nest.entry:
// CHECK-NOT: !llvm.access.group
int pairs[99][2];
void shortRows(int n) {
  int i, j;
  for (i = 0; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) { pairs[i][0] = pairs[i][0] + b[j][i]; }
  }
}

// An operand that is read by columns, again and again, is read from a transposed copy.
// CHECK-LABEL: @packed(
// CHECK: @nest.cells
void packed(int n) {
  int i, j, k;
  for (i = 0; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) {
      for (k = 0; k < n; k = k + 1) { c[i][j] = c[i][j] + a[i][k] * b[k][j] + b[j][k]; }
    }
  }
}

// If the nest writes the operand, the copy would be stale.
// CHECK-LABEL: @written(
// CHECK-NOT: @nest.cells
void written(int n) {
  int i, j, k;
  for (i = 0; i < n; i = i + 1) {
    b[i][0] = i;
    for (j = 0; j < n; j = j + 1) {
      for (k = 0; k < n; k = k + 1) { c[i][j] = c[i][j] + a[i][k] * b[k][j] + b[j][k]; }
    }
  }
}

// Forward substitution: the second statement runs among the iterations that the kernel leaves over.
// CHECK-LABEL: @solve(
// CHECK: nest.entry:
float x[99], l[99][99];
void solve(int n) {
  int i, j;
  for (i = 0; i < n; i = i + 1) {
    for (j = 0; j < i; j = j + 1) { x[i] = x[i] - l[i][j] * x[j]; }
    x[i] = x[i] / l[i][i];
  }
}

// CHECK-LABEL: @main
void main() {}
