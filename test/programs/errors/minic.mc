// RUN: echo 0 | %engines %s | %exactly --check-prefixes=CHECK,RESULT
// RUN: echo 1 | %engines %s | %exactly --check-prefixes=CHECK,UNSIGNED
// RUN: echo 2 toolong | %engines %s | %exactly --check-prefixes=CHECK,LONG
// RUN: echo 2 | %engines %s | %exactly --check-prefixes=CHECK,END
// RUN: echo 3 -1 | %engines %s | %exactly --check-prefixes=CHECK,RANGE
// RUN: echo 4 | %engines %s | %exactly --check-prefixes=CHECK,MISSING
// RUN: echo 5 | %engines %s | %exactly --check-prefixes=CHECK,CLOSED
// RUN: echo 6 | %engines %s | %exactly --check-prefixes=CHECK,FULL
// RUN: echo 7 | %engines %s | %exactly --check-prefixes=CHECK,UNOPENED
function int maybe(int n) { if (n > 0) { return n; } if (n < 0) { return; } }

int main() {
  int kind;
  uint u;
  char word[4];
  cin(kind);
  maybe(0);
  maybe(-1);
  cout(maybe(5), "\n");
  // CHECK: 5
  if (kind == 0) { cout(func maybe(0)); }
  // RESULT-NEXT: minic.mc:[[@LINE-1]]:30: runtime error: 'maybe' ended without returning a value in 'main'
  // RESULT-NEXT: exit 254
  if (kind == 1) { word[u - 1] = 'x'; }
  // UNSIGNED-NEXT: minic.mc:[[@LINE-1]]:20: runtime error: index 4294967295 is out of bounds for 'word' (4 elements) in 'main'
  // UNSIGNED-NEXT: exit 255
  if (kind == 2) { cin(word); }
  // LONG-NEXT: minic.mc:[[@LINE-1]]:20: runtime error: expected a word, found 'toolong', which is too long for an array of 4 characters in 'main'
  // END-NEXT: minic.mc:[[@LINE-2]]:20: runtime error: expected a word, found the end of the input in 'main'
  if (kind == 3) { cin(u); }
  // RANGE-NEXT: minic.mc:[[@LINE-1]]:20: runtime error: expected an unsigned integer, found '-1', which is out of range in 'main'
  if (kind == 4) { ifstream absent; }
  // MISSING-NEXT: minic.mc:[[@LINE-1]]:20: runtime error: cannot open 'absent' for reading: No such file or directory in 'main'
  if (kind == 5) { fin(u); }
  // CLOSED-NEXT: minic.mc:[[@LINE-1]]:20: runtime error: no file is open for reading in 'main'
  if (kind == 6) { ofstream("/dev/full"); fout(1); }
  // FULL-NEXT: minic.mc:[[@LINE-1]]:43: runtime error: cannot write to '/dev/full': No space left on device in 'main'
  if (kind == 7) { close(notes); }
  // UNOPENED-NEXT: minic.mc:[[@LINE-1]]:20: runtime error: cannot close 'notes': it is not open in 'main'
}
// LONG-NEXT: exit 251
// END-NEXT: exit 251
// RANGE-NEXT: exit 251
// MISSING-NEXT: exit 251
// CLOSED-NEXT: exit 251
// FULL-NEXT: exit 251
// UNOPENED-NEXT: exit 251
