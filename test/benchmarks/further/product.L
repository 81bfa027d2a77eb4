// A product of float matrices, summed in a scalar as textbooks write it.
float a[800][800], b[800][800], c[800][800];

void main() {
  int n, i, j, k;
  float x;
  readint n;
  for (i = 0; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) {
      x = x + 0.25;
      if (x > 3.0) { x = -2.0; }
      a[i][j] = x;
      b[j][i] = 1.0 - x;
    }
  }
  for (i = 0; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) {
      float sum;
      for (k = 0; k < n; k = k + 1) { sum = sum + a[i][k] * b[k][j]; }
      c[i][j] = sum;
    }
  }
  for (i = 0; i < n; i = i + 1) {
    if (c[i][n - 1 - i] > 0.0) { writechar '+'; } else { writechar '-'; }
  }
  writechar '\n';
}
