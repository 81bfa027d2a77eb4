// RUN: echo 0 | %engines %s | %exactly --check-prefix=ROW
// RUN: echo 1 | %engines %s | %exactly --check-prefix=COLUMN
// RUN: echo 2 | %engines %s | %exactly --check-prefix=RESULT
// RUN: echo 3 | %engines %s | %exactly --check-prefix=DIVISION
// RUN: echo 4 | %engines %s | %exactly --check-prefix=STACK
// RUN: echo 5 | %engines %s | %exactly --check-prefix=STACK
// AddressSanitizer prints a warning when a program exits from so deep a stack.
// RUN: %if !sanitized %{ echo 6 | %engines %s | %exactly --check-prefix=STACK %}
// RUN: %if !sanitized %{ echo 7 | %engines %s | %exactly --check-prefix=STACK %}
// RUN: echo x | %engines %s | %exactly --check-prefix=INPUT
int grid[3][1];
float half(int n) { if (n == 0) { return 0.5; } }
// RESULT:      sharif.L:[[@LINE-1]]:49: runtime error: 'half' ended without returning a value in 'half'
// RESULT-NEXT: exit 254
void deeper(int n) { deeper(n + 1); }
void wide() { int row[100000000]; row[0] = 1; }
int both(int n) { int row[100000]; row[n % 100000] = n; return both(n + 1) + row[7]; }
void last(int n) { int row[250000]; row[n % 999] = n; last(n + row[n % 7] + 1); }
// STACK:      sharif.L: runtime error: stack overflow: calls nest too deeply or local arrays are too large
// STACK-NEXT: exit 252

void main() {
  int kind;
  readint kind;
  // INPUT:      sharif.L:[[@LINE-1]]:3: runtime error: expected an integer, found 'x' in 'main'
  // INPUT-NEXT: exit 251
  if (kind == 0) { grid[kind - 1] = grid[0]; }
  // ROW:      sharif.L:[[@LINE-1]]:20: runtime error: index -1 is out of bounds for 'grid' (3 elements) in 'main'
  // ROW-NEXT: exit 255
  if (kind == 1) { writeint grid[0][kind]; }
  // COLUMN:      sharif.L:[[@LINE-1]]:29: runtime error: index 1 is out of bounds for 'grid' (1 element) in 'main'
  // COLUMN-NEXT: exit 255
  if (kind == 2) { half(kind); }
  if (kind == 3) { writeint 7; writeint kind % (kind - 3); }
  // DIVISION:      7sharif.L:[[@LINE-1]]:46: runtime error: division by zero in 'main'
  // DIVISION-NEXT: exit 253
  if (kind == 4) { deeper(0); }
  if (kind == 5) { wide(); }
  if (kind == 7) { last(kind); }
  both(0);
}
