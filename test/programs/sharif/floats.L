// RUN: %engines %s | %exactly
void show(float f) { writefloat f; writechar ' '; }

float root(float square) {
  float guess;
  int step;
  guess = square;
  for (step = 0; step < 30; step = step + 1) { guess = (guess + square / guess) / 2.0; }
  return guess;
}

void main() {
  float zero, nan;
  show(3.); show(1.0 / 3.0); show(9999999.0); show(1.0e7); show(.001); show(1.0E-4);
  writechar '\n';
  // CHECK: 3.0 0.33333334 9999999.0 1.0E7 0.001 1.0E-4
  nan = zero / zero;
  show(1.0 / zero); show(-1.0 / zero); show(nan); show(-zero); show(16777216.0 + 1.0);
  writechar '\n';
  // CHECK-NEXT: Infinity -Infinity NaN -0.0 1.6777216E7
  show(5.5 % 2.0); show(-5.5 % 2.0); show(1.0 % zero); show(root(144.0)); show(1.0e-45);
  writechar '\n';
  // CHECK-NEXT: 1.5 -1.5 NaN 12.0 1.4E-45
  if (nan != nan && !(nan < zero) && !(nan >= zero) && zero == -zero) { writechar 'y'; }
  // CHECK-NEXT: y
}
