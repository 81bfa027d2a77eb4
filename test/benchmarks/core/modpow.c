// The twin of modpow.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int result[1500000];

static int power(int base, int exponent, int modulus) {
  int r = 1;
  for (int bit = 0; bit < 20; bit++) {
    if (exponent % 2 == 1)
      r = r * base % modulus;
    base = base * base % modulus;
    exponent = exponent / 2;
  }
  return r;
}

int main(void) {
  int sum = 0;
  srandom(3);
  int modulus = 40000 + (int)random() % 1000;
  for (int i = 0; i < 1500000; i++)
    result[i] = power(i % modulus, i, modulus);
  for (int i = 0; i < 1500000; i++)
    sum = (sum + result[i]) % 1000003;
  printf("%d\n", sum);
}
