// RUN: %engines %s | %exactly
int data[100];

void quicksort(int low, int high) {
  int pivot, i, j, held;
  if (low >= high) { return; }
  pivot = data[(low + high) / 2];
  i = low;
  j = high;
  while (i <= j) {
    while (data[i] < pivot) { i = i + 1; }
    while (data[j] > pivot) { j = j - 1; }
    if (i <= j) {
      held = data[i]; data[i] = data[j]; data[j] = held;
      i = i + 1;
      j = j - 1;
    }
  }
  quicksort(low, j);
  quicksort(i, high);
}

void main() {
  int count, i;
  readint count;
  for (i = 0; i < count; i = i + 1) { readint data[i]; }
  quicksort(0, count - 1);
  for (i = 0; i < count; i = i + 1) { writeint data[i]; writechar ' '; }
}
// CHECK: -2147483648 -4 0 1 3 3 5 8 9 15 26 2147483647
