// RUN: %fires checks %s
// RUN: echo 5 1 | %engines %s | grep ':12:16: runtime error: index 5'
// RUN: echo 5 0 | %engines %s | grep ':12:35: runtime error: index 5'
// RUN: echo 4 0 | %engines %s | grep ':14:51: runtime error: index 4'
// RUN: %status 0 decaf-llvm -O1 --remarks --emit=llvm %s -o %t | FileCheck %s
int a[5], b[4];
void main() {
  int i, n;
  readint i;
  readint n;

  if (n > 0) { a[i] = 1; } else { a[i] = 2; } // fires
  // Another length, and output in between, each keep the checks apart.
  if (n > 1) { writeint 1; b[i / 2] = 1; } else { b[i] = a[i]; }
  // CHECK: checks.L:[[@LINE-1]]:51: remark: bounds check on 'b' kept
  // CHECK: checks.L:[[@LINE-2]]:58: remark: bounds check on 'a' removed
  writeint a[n] + b[n];
}
