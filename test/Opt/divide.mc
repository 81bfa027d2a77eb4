// Every pair of awkward values, against the interpreter's own division.
// RUN: %fires divide %s
// RUN: %engines %s | tail -n 1 | grep -x '0 wrong'
int values[100], count;

function void add(int v) { values[count] = v; values[count + 1] = -v; count = count + 2; }

int main() {
  int i, j, d, q, r, wrong;
  uint u, uq, ur;
  add(1); add(3); add(7); add(641); add(1000003); add(2147483647); add(-2147483648);
  for (d = 4; d > 0; d = d * 16) { add(d - 1); add(d); add(d + 1); }
  for (i = 0; i < count; i++) {
    d = values[i];
    u = d;
    for (j = 0; j <= count; j++) {
      q = values[j] / d; // fires
      r = values[j] % d; // fires
      uq = values[j] / u; // fires
      ur = values[j] % u; // fires
      if (q * d + r != values[j] || uq * u + ur != values[j] || ur >= u) { wrong++; }
      cout(q, r, uq, ur, d / (2 * j + 1), values[j] / 7, "\n");
    }
  }
  cout(wrong, "wrong");
}
