// MiniC: reads two words and prints how many edits turn one into the other.
char from[50], to[50];
int cost[51][51];

function int least(int a, int b) {
  if (a < b) { return a; }
  return b;
}

int main() {
  int rows, columns, i, j, change;
  cin(from, to);
  while (rows < 50 && from[rows] != 0) { rows++; cost[rows][0] = rows; }
  while (columns < 50 && to[columns] != 0) { columns++; cost[0][columns] = columns; }

  for (i = 1; i <= rows; i++) {
    for (j = 1; j <= columns; j++) {
      (from[i - 1] == to[j - 1]) ? change = 0 : change = 1;
      cost[i][j] = least(cost[i - 1][j - 1] + change,
                         least(cost[i - 1][j], cost[i][j - 1]) + 1);
    }
  }
  cout(from, "to", to, "takes", cost[rows][columns], "edits\n");
}
