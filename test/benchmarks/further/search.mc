// Graph search: breadth first, over a random graph too large for the cache.
int edge[8000000], distance[2000000], queue[2000000];
int nodes;
uint state;

function int farthest(int start) {
  int head, tail, i, here, there;
  for (i = 0; i < nodes; i++) { distance[i] = -1; }
  distance[start] = 0;
  queue[0] = start;
  tail = 1;
  while (head < tail) {
    here = queue[head];
    head++;
    for (i = 0; i < 4; i++) {
      there = edge[4 * here + i];
      if (distance[there] < 0) {
        distance[there] = distance[here] + 1;
        queue[tail] = there;
        tail++;
      }
    }
  }
  return distance[queue[tail - 1]] + tail;
}

int main() {
  int i;
  cin(nodes);
  for (i = 0; i < 4 * nodes; i++) {
    state = state * 1664525 + 1013904223;
    edge[i] = (state / 64) % nodes;
  }
  for (i = 0; i < 4; i++) { cout(farthest(i)); cout("\n"); }
}
