// RUN: %engines %s | %exactly
void main() {
  char c;
  float f, sum;
  int i;
  while (c != '.') {
    readchar c;
    if (c >= 'a' && c <= 'z') { writechar c; } else { writechar '_'; }
  }
  for (i = 0; i < 4; i = i + 1) { readfloat f; sum = sum + f; }
  readint i;
  readchar c;
  writechar '\n'; writefloat sum; writechar '\t'; writeint i; writechar c;
}
// CHECK:      _eads_skip_
// CHECK-NEXT: 103.25 12x
