// Fibonacci numbers by powers of a matrix, with whole arrays and rows assigned.
// RUN: %engines %s | %exactly
int power[2][2], base[2][2];

void multiply() {
  int product[2][2], i, j, k;
  for (i = 0; i < 2; i = i + 1) {
    for (j = 0; j < 2; j = j + 1) {
      for (k = 0; k < 2; k = k + 1) {
        product[i][j] = product[i][j] + power[i][k] * base[k][j];
      }
    }
  }
  power = product;
}

void main() {
  int n;
  base[0][0] = 1; base[0][1] = 1; base[1][0] = 1;
  power = base;
  for (n = 1; n < 30; n = n + 1) { multiply(); }
  int row[2];
  row = power[0];
  power[0] = power[1];
  power[1] = power[1];
  row[0] = row[0] + 1;
  writeint row[0]; writechar ' '; writeint power[0][0]; writechar ' '; writeint power[1][1];
}
// CHECK: 1346270 832040 514229
