// Every slot is made once, in the entry block, however often its declaration runs.
// RUN: decaf-llvm --emit=irgen %s | FileCheck %s
// RUN: %engines %s | grep -x 3000000
void main() {
  int i, zeros;
  while (i < 3000000) {
    int row[40];
    if (row[i % 40] == 0) { zeros = zeros + 1; }
    row[(i + 1) % 40] = 1;
    i = i + 1;
  }
  writeint zeros;
}
// CHECK:     entry:
// CHECK:     %row = alloca [40 x i32]
// CHECK:     while.cond:
// CHECK-NOT: alloca
