// The MIT course's support library: input and the timer.

#include "internal.h"

#include <time.h>

const DecafSite *decaf_callout_site;

static int64_t CaliperStart;

static int64_t microseconds(void) {
  struct timespec Now;
  clock_gettime(CLOCK_MONOTONIC, &Now);
  return (int64_t)Now.tv_sec * 1000000 + Now.tv_nsec / 1000;
}

DECAF_OVERRIDABLE int get_int_035(void) {
  return decaf_read_int(DECAF_CONSOLE, decaf_callout_site);
}

DECAF_OVERRIDABLE int start_caliper(void) {
  CaliperStart = microseconds();
  return 0;
}

DECAF_OVERRIDABLE int end_caliper(void) {
  fprintf(stdout, "Timer: %lld usecs\n",
          (long long)(microseconds() - CaliperStart));
  return 0;
}
