// The twin of life.dcf.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int cell[1100000], next[1100000];
static int width, height;

static void step(void) {
  for (int y = 1; y < height - 1; y++)
    for (int x = 1; x < width - 1; x++) {
      int at = y * width + x;
      int around = cell[at - width - 1] + cell[at - width] +
                   cell[at - width + 1] + cell[at - 1] + cell[at + 1] +
                   cell[at + width - 1] + cell[at + width] +
                   cell[at + width + 1];
      if (around == 3 || (around == 2 && cell[at] == 1))
        next[at] = 1;
      else
        next[at] = 0;
    }
  for (int i = 0; i < width * height; i++)
    cell[i] = next[i];
}

int main(void) {
  int alive = 0;
  srandom(4);
  width = 1000 + (int)random() % 2;
  height = 1000;
  for (int i = 0, end = width * height; i < end; i++)
    cell[i] = (int)random() % 2;
  for (int generation = 0; generation < 200; generation++)
    step();
  for (int i = 0; i < width * height; i++)
    alive += cell[i];
  printf("%d\n", alive);
}
