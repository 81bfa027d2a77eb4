// Sharif Decaf: reads a count and that many numbers, and prints their square
// roots, found by Newton's method.

float root(float square) {
  float guess, last;
  guess = square + 1.0;
  last = guess + 1.0;
  // The guesses fall until rounding stops them.
  while (guess < last) {
    last = guess;
    guess = (guess + square / guess) / 2.0;
  }
  return last;
}

void main() {
  int count, i;
  readint count;
  for (i = 0; i < count; i = i + 1) {
    float number;
    readfloat number;
    writefloat root(number);
    writechar '\n';
  }
}
