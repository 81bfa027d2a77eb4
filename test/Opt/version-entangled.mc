// Induction variables whose bounds depend on each other leave no check to move.
// RUN: echo 0 9 | %engines %s | grep ':11:5: runtime error: index 3908 is'
int a[1000], c[1000];
int main() {
  int h, n, i, p, j, m;
  cin(h, n);
  while (true) {
    h = h * 5 + 1;
    m = h & 15;
    if (m == i) { break; }
    c[m + h] = 1;
    if (i >= m) { break; }
    for (j = 0; j < n; j++) { a[p + j] = a[p + j] + j; }
    i = i + 1;
    p = p + 3;
    if (h == 77) { break; }
  }
  cout(a[n]);
}
