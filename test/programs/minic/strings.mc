// RUN: echo 'ab abcd True 0 x' | %engines %s | %exactly
char word[4], after[2], names[2][6];

int main() {
  bool yes, no;
  after = "!!";
  word = "four";
  cout(word, after, "\n");
  // CHECK: four !!
  word = "a";
  cout(word, word[2] + 0, "\n");
  // CHECK-NEXT: a 0
  cin(names[1], word, yes, no, names[0][0]);
  cout(names[0], names[1], word, yes, no, "tab\there \"quoted\"\0hidden");
  // CHECK-NEXT: x ab abcd True False tab here "quoted"
}
