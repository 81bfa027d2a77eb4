// The twin of convolve.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int image[1100000], blurred[1100000], kernel[9];
static int columns, rows;

static void convolve(void) {
  int total = 0;
  for (int i = 0; i < 9; i++)
    total += kernel[i];
  for (int y = 1; y < rows - 1; y++)
    for (int x = 1; x < columns - 1; x++) {
      int sum = 0;
      for (int dy = 0; dy < 3; dy++)
        for (int dx = 0; dx < 3; dx++)
          sum +=
              kernel[dy * 3 + dx] * image[(y + dy - 1) * columns + x + dx - 1];
      blurred[y * columns + x] = sum / total;
    }
  for (int i = 0; i < rows * columns; i++)
    image[i] = blurred[i];
}

int main(void) {
  int digest = 0;
  srandom(7);
  columns = 1200 + (int)random() % 2;
  rows = 900;
  for (int i = 0; i < 9; i++)
    kernel[i] = 1 + (int)random() % 9;
  for (int i = 0, end = rows * columns; i < end; i++)
    image[i] = (int)random() % 256;
  for (int pass = 0; pass < 60; pass++)
    convolve();
  for (int i = 0; i < rows * columns; i++)
    digest = (digest * 3 + image[i]) % 1000003;
  printf("%d\n", digest);
}
