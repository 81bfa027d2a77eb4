// The twin of pi_spigot.dcf.
#include <stdio.h>

static int a[12000];
static int count, sum;

static void emit(int digit) {
  count += 1;
  sum = (sum * 10 + digit) % 1000003;
}

int main(void) {
  int digits = 0, length = 0, held = 0, nines = 0;
  digits = 3500;
  length = digits * 10 / 3 + 1;
  for (int i = 0; i < length; i++) {
    a[i] = 2;
  }
  for (int round = 0; round < digits; round++) {
    int q = 0, x = 0, i = 0;
    for (int k = 0; k < length; k++) {
      i = length - k;
      x = 10 * a[i - 1] + q * i;
      a[i - 1] = x % (2 * i - 1);
      q = x / (2 * i - 1);
    }
    a[0] = q % 10;
    q = q / 10;
    if (q == 9) {
      nines += 1;
    } else {
      if (q == 10) {
        emit(held + 1);
        for (int k = 0; k < nines; k++) {
          emit(0);
        }
        held = 0;
      } else {
        if (round > 0) {
          emit(held);
        }
        for (int k = 0; k < nines; k++) {
          emit(9);
        }
        held = q;
      }
      nines = 0;
    }
  }
  emit(held);
  printf("%d %d\n", count, sum);
}
