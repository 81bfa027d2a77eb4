// RUN: %fires nests %s
// Short loops and long, and rows that touch or overlap.
// RUN: for input in '20 20 20' '1500 3 1500' '20 20 19' '20 20 3' '20 20 0' '0 5 5' '5 0 5'; do \
// RUN:   echo $input | %engines %s | tail -n 1 | grep -x same || exit 1; done
int a[9000], b[9000], c[9000], n, rows, stride;
float x[40][40], y[40][40];

void product() {
  int j, k, sum;
  for (j = 0; j < n; j = j + 1) {
    sum = c[j];
    for (k = 0; k < rows; k = k + 1) { sum = sum + a[k] * b[k * stride + j]; } // fires
    c[j] = sum - j;
  }
}
void floats() {
  int j, k;
  for (j = 0; j < rows; j = j + 1) {
    float sum;
    for (k = 0; k < rows; k = k + 1) { sum = sum * 0.3 + x[k][j] + 0.1; } // fires
    y[0][j] = sum;
  }
}
int total() {
  int j, k, sum;
  for (j = 0; j < n; j = j + 1) {
    for (k = 0; k < rows; k = k + 1) { sum = sum + b[k * stride + j]; } // fires
  }
  return sum;
}
void above() {
  int j, k;
  for (j = 0; j < n; j = j + 1) {
    for (k = 1; k < rows; k = k + 1) { a[k * stride + j] = a[(k - 1) * stride + j] * 3 + k; } // fires
  }
}
// An earlier row of a later column must be read before it is written.
void diagonal() {
  int j, k;
  for (j = 0; j < n; j = j + 1) {
    for (k = 1; k < rows; k = k + 1) { a[k * stride + j] = a[(k - 1) * stride + j + 1] + 1; }
  }
}
// Each column needs the result of the one before.
void chained() {
  int j, k, sum;
  for (j = 0; j < n; j = j + 1) {
    for (k = 0; k < rows; k = k + 1) { sum = sum * 3 + b[k * stride + j]; }
    c[j] = c[j] + sum;
  }
}
// The result goes back into the array that the next column reads.
void feedback() {
  int j, k;
  for (j = 0; j < n; j = j + 1) {
    int sum;
    for (k = 0; k < rows; k = k + 1) { sum = sum + b[k * stride + j]; }
    b[j + 1] = sum;
  }
}
// Along the rows already.
void rowwise() {
  int j, k;
  for (k = 0; k < rows; k = k + 1) {
    for (j = 0; j < n; j = j + 1) { c[k * stride + j] = c[k * stride + j] + 1; }
  }
}

void main() {
  int i;
  readint n; readint rows; readint stride;
  for (i = 0; i < 9000; i = i + 1) { a[i] = i % 17; b[i] = i * i; c[i] = i; }
  for (i = 0; i < 40; i = i + 1) { x[i][i * 7 % 40] = 1.7; }
  product(); floats(); writeint total(); above(); diagonal(); chained(); feedback(); rowwise();
  for (i = 0; i < 9000; i = i + 1) { writeint a[i] + 3 * b[i] + 5 * c[i]; writefloat y[0][i % 40]; }
  writechar '\n'; writechar 's'; writechar 'a'; writechar 'm'; writechar 'e';
}
