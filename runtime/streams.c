// Linked only into the shared library that holds a user's C code under --run
// and --interpret. An object that was compiled for an executable expects
// stdin, stdout and stderr within reach of a relative address, so the library
// gets its own copies, as an executable would.

#include <dlfcn.h>

#define HIDDEN __attribute__((visibility("hidden")))

HIDDEN void *Input __asm__("stdin");
HIDDEN void *Output __asm__("stdout");
HIDDEN void *Errors __asm__("stderr");

__attribute__((constructor(101))) static void copyStreams(void) {
  Input = *(void **)dlsym(RTLD_DEFAULT, "stdin");
  Output = *(void **)dlsym(RTLD_DEFAULT, "stdout");
  Errors = *(void **)dlsym(RTLD_DEFAULT, "stderr");
}
