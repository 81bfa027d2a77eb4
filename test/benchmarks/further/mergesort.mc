// Merge sort: recursion around loops whose subscripts depend on the data.
int data[2000000], merged[2000000];

function void sort(int low, int high) {
  int middle, i, j, k;
  if (high - low < 2) { return; }
  middle = (low + high) / 2;
  sort(low, middle);
  sort(middle, high);
  i = low; j = middle; k = low;
  while (i < middle && j < high) {
    if (data[i] <= data[j]) { merged[k] = data[i]; i++; }
    else { merged[k] = data[j]; j++; }
    k++;
  }
  while (i < middle) { merged[k] = data[i]; i++; k++; }
  for (i = low; i < k; i++) { data[i] = merged[i]; }
}

int main() {
  int n, i;
  uint state, digest;
  cin(n);
  for (i = 0; i < n; i++) {
    state = state * 1664525 + 1013904223;
    data[i] = state / 256;
  }
  sort(0, n);
  for (i = 0; i < n; i++) { digest = digest * 31 + data[i]; }
  cout(digest);
  cout("\n");
}
