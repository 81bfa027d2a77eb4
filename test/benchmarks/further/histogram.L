// Input-bound: counts three million numbers from standard input.
int bucket[1000];

void main() {
  int count, value, i;
  readint count;
  for (i = 0; i < count; i = i + 1) {
    readint value;
    bucket[value % 1000] = bucket[value % 1000] + 1;
  }
  for (i = 0; i < 1000; i = i + 1) { writeint bucket[i]; writechar '\n'; }
}
