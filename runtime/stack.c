// Runs a function on a stack of a chosen size. A thread would do it too, but
// a second thread turns on locking in stdio and random() for good.

#include "internal.h"

#include <errno.h>
#include <sys/mman.h>
#include <ucontext.h>

// Wide enough for the frames of C functions, which do not probe the stack.
enum { GUARD_SIZE = 1 << 20 };

// Present only under AddressSanitizer, which must be told about the switch.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
__attribute__((weak)) void __sanitizer_start_switch_fiber(void **, const void *,
                                                          size_t);
__attribute__((weak)) void
__sanitizer_finish_switch_fiber(void *, const void **, size_t *);
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

typedef struct Stack {
  void (*Function)(void *);
  void *Argument;
  char *Guard;
} Stack;

static _Thread_local const Stack *Innermost;

static void enter(void) {
  const void *CallerBottom = NULL;
  size_t CallerSize = 0;
  if (__sanitizer_finish_switch_fiber)
    __sanitizer_finish_switch_fiber(NULL, &CallerBottom, &CallerSize);
  Innermost->Function(Innermost->Argument);
  if (__sanitizer_start_switch_fiber)
    __sanitizer_start_switch_fiber(NULL, CallerBottom, CallerSize);
}

// getcontext and setcontext, since AddressSanitizer's swapcontext clears the
// shadow of the whole stack and warns on standard error.
static void switchTo(char *Bottom, size_t Size) {
  ucontext_t Caller, Callee;
  void *FakeStack = NULL;
  volatile bool Returned = false;
  getcontext(&Caller);
  if (Returned) {
    if (__sanitizer_finish_switch_fiber)
      __sanitizer_finish_switch_fiber(FakeStack, NULL, NULL);
    return;
  }
  Returned = true;
  getcontext(&Callee);
  Callee.uc_stack = (stack_t){.ss_sp = Bottom, .ss_size = Size};
  Callee.uc_link = &Caller;
  makecontext(&Callee, enter, 0);
  if (__sanitizer_start_switch_fiber)
    __sanitizer_start_switch_fiber(&FakeStack, Bottom, Size);
  setcontext(&Callee);
}

static char *map(size_t Size) {
  return mmap(NULL, Size, PROT_READ | PROT_WRITE,
              MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
}

int decaf_call_on_stack(void (*Function)(void *), void *Argument, size_t Size) {
  Size -= Size % GUARD_SIZE;
  if (Size == 0)
    return ENOMEM;
  char *Guard = map(GUARD_SIZE + Size);
  if (Guard == MAP_FAILED)
    return errno;
  mprotect(Guard, GUARD_SIZE, PROT_NONE);

  const Stack This = {Function, Argument, Guard};
  const Stack *Outer = Innermost;
  Innermost = &This;
  switchTo(Guard + GUARD_SIZE, Size);
  Innermost = Outer;
  munmap(Guard, GUARD_SIZE + Size);
  return 0;
}

int decaf_is_in_stack_guard(const void *Address) {
  return Innermost &&
         (uintptr_t)Address - (uintptr_t)Innermost->Guard < GUARD_SIZE;
}

size_t decaf_stack_room(void) {
  return (uintptr_t)__builtin_frame_address(0) - (uintptr_t)Innermost->Guard -
         GUARD_SIZE;
}

static bool fits(size_t Size) {
  char *Start = map(Size);
  return Start != MAP_FAILED && munmap(Start, Size) == 0;
}

size_t decaf_memory_that_fits(size_t Wanted) {
  if (fits(Wanted))
    return Wanted;
  size_t Size = 0;
  for (size_t Step = Wanted / 2; Step >= GUARD_SIZE; Step /= 2)
    if (fits(Size + Step))
      Size += Step;
  return Size;
}
