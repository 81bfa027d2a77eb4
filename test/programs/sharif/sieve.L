// RUN: %engines %s | %exactly
boolean composite[5000];

void main() {
  int count, p, multiple, last;
  for (p = 2; p < 5000; p = p + 1) {
    if (composite[p]) { continue; }
    count = count + 1;
    last = p;
    for (multiple = 2 * p; multiple < 5000; multiple = multiple + p) {
      composite[multiple] = true;
    }
  }
  writeint count; writechar ' '; writeint last;
}
// CHECK: 669 4999
