// RUN: %engines %s | %exactly
function bool say(bool b) { cout("!"); return b; }
function char narrow(char c) { return c; }

int main() {
  int i;
  uint u;
  char c;
  cout(7 * 5 / 2, 100 / 17 % 5, 2 * 7 % 4, 1 | 6 ^ 3 & 5, 1 < 2 == True, "\n");
  // CHECK: 14 50 6 7 True
  u--;
  i = u;
  cout(u, i, u / 2, u % 10, -1 < 1, -1 < 2147483648, -2147483648, -u, "\n");
  // CHECK-NEXT: 4294967295 -1 2147483647 5 True False -2147483648 1
  c = 255;
  i = c;
  c++;
  cout(i, c + 0, 'a' + 1, narrow(256 + 'b'), -'a', "\n");
  // CHECK-NEXT: 255 0 98 b -97
  cout(say(False) && say(True), say(False) & say(True), say(True) || say(True) && False);
  // CHECK-NEXT: !False !!False !True
}
