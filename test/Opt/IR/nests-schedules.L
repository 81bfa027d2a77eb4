// Nests in which some schedules would break a dependence. Stress mode tries them in random order,
// and whichever it takes must agree with the interpreter and stay inside its arrays.
// RUN: decaf-llvm --interpret %s > %t
// RUN: for seed in 0 1 2 3; do \
// RUN:   decaf-llvm --passes=sroa,simplifycfg,prepare-nests,nests,check-accesses -O0 \
// RUN:     -march=x86-64 -mllvm -decaf-stress=$seed --run %s | diff %t -; done
int a[40][40], b[40][40];

// A dependence of distance (1, -1) forbids interchange, and unroll-and-jam without a skew.
void wavefront(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 1; j < n; j = j + 1) { a[i][j] = a[i - 1][j + 1] * 3 + a[i][j - 1]; }
  }
}

// A skew of two is not enough for a distance of (1, -3).
void steep(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 1; j < n; j = j + 1) { a[i][j] = a[i - 1][j + 3] * 3 + a[i][j - 1]; }
  }
}

// An anti-dependence counts as a flow dependence does.
void anti(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 1; j < n; j = j + 1) { a[j][i] = a[j - 1][i + 1] * 3 + 1; }
  }
}

// So does an output dependence.
void output(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 1; j < n; j = j + 1) { a[0][i + j] = b[j][i]; }
  }
}

// The inner loop carries a dependence, though a distant one, so it is not parallel.
void distant(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 1; j < n; j = j + 1) { a[i][j + 4] = a[i][j] * 3 + b[i][j]; }
  }
}

// Two subscripts name one element where j is i, so neither may stay in a register.
void aliased(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 1; j < n; j = j + 1) { a[0][i] = a[0][i] * 3 + a[0][j] + b[j][i]; }
  }
}

// The array that is read by columns is also written, so a packed copy would be stale.
void stale(int n) {
  int i, j, k;
  for (i = 1; i < n; i = i + 1) {
    for (j = 1; j < n; j = j + 1) {
      for (k = 1; k < n; k = k + 1) { a[i][j] = a[i][j] * 3 + a[j][k] + b[i][k]; }
    }
  }
}

// Unrolled iterations of a triangle start and end at different places.
void triangle(int n) {
  int i, j;
  for (i = 0; i < n; i = i + 1) {
    for (j = i; j < 2 * i; j = j + 1) { a[0][j] = a[0][j] * 3 + b[i][j]; }
  }
}

// A statement ahead of the inner loop is in a cycle of dependences with it.
void before(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    a[i][0] = a[i - 1][5] + 1;
    for (j = 1; j < n; j = j + 1) { a[i][j] = a[i][j - 1] * 3 + b[j][i]; }
  }
}

// A statement after the inner loop feeds the end of the next one.
void after(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 0; j <= i; j = j + 1) { a[0][i] = a[0][i] * 3 + a[1][j] * b[i][j]; }
    a[1][i + 1] = a[0][i] + 1;
  }
}

// A cycle through three statements cannot be distributed.
void cycle(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) { a[0][j] = a[2][j] * 3 + b[j][i]; }
    for (j = 0; j < n; j = j + 1) { a[1][j] = a[0][n - j] + 1; }
    for (j = 0; j < n; j = j + 1) { a[2][j] = a[1][j + 1] + i; }
  }
}

// Distribution must put the later statement first, since the earlier one reads its results.
void reversed(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) { a[j][i] = a[j][i] + b[j][i - 1]; }
    for (j = 0; j < n; j = j + 1) { b[j][i] = b[j][i] * 3 + 1; }
  }
}

// A scalar needs an element for each iteration of the loops that are distributed.
void expanded(int n) {
  int i, j, k, s;
  for (i = 0; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) {
      s = i;
      for (k = 0; k < n; k = k + 1) { s = s * 3 + b[k][j]; }
      a[i][j] = a[i][j] + s;
    }
  }
}

// A scalar that the outermost loop carries has a first value and a last.
void carried(int n) {
  int i, j, s;
  s = n;
  for (i = 0; i < n; i = i + 1) {
    s = s * 3 + b[0][i];
    for (j = 0; j < n; j = j + 1) { a[j][i] = a[j][i] + s; }
  }
  a[0][0] = s;
}

// A guarded access would be out of bounds if it were made ahead of its guard.
void guardedLoad(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 1; j < n; j = j + 1) { if (i > 3) { a[0][j] = a[0][j] * 3 + b[i - 4][0]; } }
  }
}

// So would a guarded store that was kept in a register.
void guardedStore(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 1; j < n; j = j + 1) { if (i > 3) { a[i - 4][0] = a[i - 4][0] * 3 + b[i][j]; } }
  }
}

// No two of these statements depend on each other both ways, but the three form a cycle.
void ring(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) { a[j][i] = b[j + 20][i - 1] * 3; }
    for (j = 0; j < n; j = j + 1) { b[j][i] = a[n - j - 1][i] + 1; }
    for (j = 0; j < n; j = j + 1) { b[j + 20][i] = b[n - j - 1][i] + j; }
  }
}

// A cycle of distance two lets each statement be unrolled by two, but no more.
void banded(int n) {
  int i, j;
  for (i = 2; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) { a[i][j] = b[i - 2][n - j] * 3 + 1; }
    for (j = 0; j < n; j = j + 1) { b[i][j] = a[i][n - j] + i; }
  }
}

// The order of the kernel is legal here, but that of the iterations left over is not.
void leftOver(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = 2; j < n; j = j + 1) { a[i][j] = a[i - 1][3] * 3 + a[i - 1][j]; }
  }
}

// Two unrolled iterations share one inner iteration, so the kernel is no loop.
void narrow(int n) {
  int i, j;
  for (i = 1; i < n; i = i + 1) {
    for (j = i; j < i + 2; j = j + 1) { a[i][0] = a[i][0] * 3 + b[i][j]; }
  }
}

// A guarded load stays under its guard, though the store beside it has none.
void guardedOperand(int n) {
  int i, j, s;
  for (i = 1; i < n; i = i + 1) {
    for (j = 1; j < n; j = j + 1) {
      s = 1;
      if (i > 3) { s = b[i - 4][0]; }
      a[0][j] = a[0][j] * 3 + s;
    }
  }
}

// An element that is always read and only sometimes written must still reach memory.
void guardedUpdate(int n) {
  int i, j, s;
  for (i = 1; i < n; i = i + 1) {
    for (j = 1; j < n; j = j + 1) {
      s = a[i][0];
      if (j > 3) { a[i][0] = s * 3 + b[i][j]; }
    }
  }
}

// An expanded scalar needs room for all unrolled iterations, also where none is left over.
void passed(int n) {
  int i, j, k, s;
  for (i = 0; i < n - 3; i = i + 1) {
    for (j = 0; j < n - 3; j = j + 1) {
      s = b[j][i] + 1;
      for (k = 0; k < n - 3; k = k + 1) { a[k][j] = a[k][j] * 3 + s; }
    }
  }
}

// A packed copy has the extent of the elements that are read, not that of the loops.
void packed(int n) {
  int i, j, k;
  for (i = 0; i < n - 9; i = i + 1) {
    for (j = 0; j < n; j = j + 1) {
      for (k = 0; k < n; k = k + 1) { a[i][j] = a[i][j] * 3 + b[j][k] * b[k][j]; }
    }
  }
}

// Prints a digest of both arrays, and fills them anew.
void show() {
  int i, digest;
  for (i = 0; i < 1600; i = i + 1) {
    digest = digest * 31 + a[i / 40][i % 40] + 7 * b[i / 40][i % 40];
    a[i / 40][i % 40] = i * i % 101;
    b[i / 40][i % 40] = i * 7 % 97;
  }
  writeint digest;
  writechar '\n';
}

void main() {
  show();
  wavefront(19); show();
  steep(19); show();
  anti(19); show();
  output(19); show();
  distant(19); show();
  aliased(19); show();
  stale(19); show();
  triangle(19); show();
  before(19); show();
  after(19); show();
  cycle(19); show();
  reversed(19); show();
  expanded(19); show();
  carried(19); show();
  guardedLoad(19); show();
  guardedStore(19); show();
  ring(19); show();
  banded(19); show();
  leftOver(19); show();
  narrow(19); show();
  guardedOperand(19); show();
  guardedUpdate(19); show();
  passed(19); show();
  packed(19); show();
}
