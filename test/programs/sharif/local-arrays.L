// Each call has its own array, and each starts at zero.
// RUN: %engines %s | %exactly
int digits(int n) {
  int seen[10], i, others;
  seen[n % 10] = seen[n % 10] + 1;
  if (n >= 10) { others = digits(n / 10); }
  for (i = 0; i < 10; i = i + 1) { others = others + i * seen[i]; }
  return others;
}

void main() {
  int round, total;
  for (round = 0; round < 20; round = round + 1) {
    char word[3];
    boolean flags[2][2];
    if (flags[1][1] || word[2] == 'x') { total = -1000; }
    flags[1][1] = true;
    word[2] = 'x';
    total = total + digits(987654321);
  }
  writeint total;
}
// CHECK: 900
