// The twin of sudoku.dcf.
#include <stdbool.h>
#include <stdio.h>

static int grid[81], label[9];
static int seed, tries;

static int draw(int limit) {
  seed = (seed * 1366 + 150889) % 714025;
  return seed * limit / 714025;
}

static void makePuzzle(void) {
  int j = 0, t = 0;
  for (int i = 0; i < 9; i++) {
    label[i] = i + 1;
  }
  for (int i = 0; i < 8; i++) {
    j = i + draw(9 - i);
    t = label[i];
    label[i] = label[j];
    label[j] = t;
  }
  for (int r = 0; r < 9; r++) {
    for (int c = 0; c < 9; c++) {
      if (draw(100) < 40) {
        grid[r * 9 + c] = label[(r * 3 + r / 3 + c) % 9];
      } else {
        grid[r * 9 + c] = 0;
      }
    }
  }
}

static bool allowed(int row, int column, int digit) {
  int top = 0, left = 0;
  for (int i = 0; i < 9; i++) {
    if (grid[row * 9 + i] == digit || grid[i * 9 + column] == digit) {
      return false;
    }
  }
  top = row - row % 3;
  left = column - column % 3;
  for (int r = top; r < top + 3; r++) {
    for (int c = left; c < left + 3; c++) {
      if (grid[r * 9 + c] == digit) {
        return false;
      }
    }
  }
  return true;
}

static bool solve(int cell) {
  if (cell == 81) {
    return true;
  }
  if (grid[cell] != 0) {
    return solve(cell + 1);
  }
  for (int digit = 1; digit < 10; digit++) {
    if (allowed(cell / 9, cell % 9, digit)) {
      grid[cell] = digit;
      tries += 1;
      if (solve(cell + 1)) {
        return true;
      }
    }
  }
  grid[cell] = 0;
  return false;
}

int main(void) {
  int solved = 0, sum = 0;
  seed = 11;
  for (int puzzle = 0; puzzle < 350; puzzle++) {
    makePuzzle();
    if (solve(0)) {
      solved += 1;
    }
    for (int i = 0; i < 81; i++) {
      sum = (sum * 10 + grid[i]) % 1000003;
    }
  }
  printf("%d %d %d\n", solved, tries, sum);
}
