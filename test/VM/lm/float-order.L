// The course's machine gets '>' and '>=' wrong for NaN, so floats never meet them.
// RUN: for level in -O0 -O2; do decaf-llvm $level --emit=lm %s | not grep -E '^>=? .*_f_'; done
// RUN: %engines %s | grep -x FFTFT
void say(boolean b) { if (b) { writechar 'T'; } else { writechar 'F'; } }
void compare(float x, float y) {
  say(x > y);
  if (x >= y) { say(true); } else { say(false); }
}
void main() { float z; compare(z / z, z); say(2.0 > z); compare(z, z); }
