// Dynamic programming: the longest common subsequence, in a 144 MB table.
int table[6001][6001];
char first[6000], second[6000];
uint state;

function char letter() {
  char c;
  state = state * 1664525 + 1013904223;
  c = 'a' + (state / 65536) % 4;
  return c;
}

int main() {
  int n, i, j;
  cin(n);
  for (i = 0; i < n; i++) { first[i] = letter(); second[i] = letter(); }
  for (i = 1; i <= n; i++) {
    for (j = 1; j <= n; j++) {
      if (first[i - 1] == second[j - 1]) {
        table[i][j] = table[i - 1][j - 1] + 1;
      } else {
        (table[i - 1][j] > table[i][j - 1]) ? table[i][j] = table[i - 1][j]
                                            : table[i][j] = table[i][j - 1];
      }
    }
  }
  cout(table[n][n]);
  cout("\n");
}
