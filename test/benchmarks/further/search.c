// The twin of search.mc.
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int edge[8000000], distance[2000000], queue[2000000];
static int nodes;
static unsigned state;

static int farthest(int start) {
  int head = 0, tail = 1;
  for (int i = 0; i < nodes; i++)
    distance[i] = -1;
  distance[start] = 0;
  queue[0] = start;
  while (head < tail) {
    int here = queue[head++];
    for (int i = 0; i < 4; i++) {
      int there = edge[4 * here + i];
      if (distance[there] < 0) {
        distance[there] = distance[here] + 1;
        queue[tail++] = there;
      }
    }
  }
  return distance[queue[tail - 1]] + tail;
}

int main(void) {
  if (scanf("%d", &nodes) != 1)
    return 1;
  for (int i = 0; i < 4 * nodes; i++) {
    state = state * 1664525 + 1013904223;
    edge[i] = (state / 64) % nodes;
  }
  for (int i = 0; i < 4; i++)
    printf("%d\n", farthest(i));
}
