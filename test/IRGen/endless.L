// An endless loop is not optimized away.
// RUN: decaf-llvm -O3 %s -o %t && %status 124 timeout 0.5 %t | count 0
void spin(int n) { while (n != 1) { n = n + 2; } }
void main() { spin(0); writeint 1; }
