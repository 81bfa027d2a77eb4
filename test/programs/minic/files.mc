// RUN: %engines %s | %exactly
// RUN: %scratch && decaf-llvm --run %s && grep -x 'flushed at exit' last.txt
int main() {
  int i, n, sum;
  char name[8], word[8];
  ofstream(numbers);
  for (i = 1; i <= 4; i++) { fout(i * i, "\n"); }
  fout("done");
  close(numbers);

  name = "numbers";
  ifstream name;
  for (i = 0; i < 4; i++) { fin(n); sum = sum + n; }
  fin(word);
  fclose "numbers";
  cout(sum, word);
  // CHECK: 30 done
  ofstream("last.txt");
  fout("flushed at exit");
}
