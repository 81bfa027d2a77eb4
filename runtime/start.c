// Starts and ends a program, and turns a stack overflow into an error.

#include "internal.h"

#include <signal.h>
#include <stdio_ext.h>
#include <sys/mman.h>
#include <unistd.h>

static void onMemoryFault(int Signal, siginfo_t *Info, void *Context) {
  (void)Context;
  if (decaf_is_in_stack_guard(Info->si_addr)) {
    decaf_report(DECAF_STACK_OVERFLOW, NULL, DECAF_STACK_MESSAGE);
    _exit(DECAF_STACK_OVERFLOW);
  }
  // Checked code cannot fault, so this is C's doing. The handler has been
  // reset, and the signal ends the program as it would end a C program.
  decaf_report(0, NULL, "a callout touched memory that it does not own");
  raise(Signal);
}

static void catchMemoryFaults(void) {
  static char HandlerStack[64 << 10];
  const stack_t Alternate = {.ss_sp = HandlerStack,
                             .ss_size = sizeof HandlerStack};
  sigaltstack(&Alternate, NULL);
  struct sigaction Action = {0};
  Action.sa_sigaction = onMemoryFault;
  Action.sa_flags = (int)(SA_SIGINFO | SA_ONSTACK | SA_RESETHAND);
  sigaction(SIGSEGV, &Action, NULL);
}

/// The default for a file or a pipe is a page, and a system call for each.
static void enlargeBuffer(FILE *Stream, char *Buffer, size_t Size) {
  bool IsUntouched = __fbufsize(Stream) == 0 && !__flbf(Stream);
  if (IsUntouched && !isatty(fileno(Stream)))
    setvbuf(Stream, Buffer, _IOFBF, Size);
}

int decaf_run_engine(void (*Entry)(void *), void *State, const char *File,
                     size_t StackSize) {
  decaf_program_site.File = File;
  catchMemoryFaults();
  static char Buffers[2][64 << 10];
  enlargeBuffer(stdin, Buffers[0], sizeof Buffers[0]);
  enlargeBuffer(stdout, Buffers[1], sizeof Buffers[1]);
  int Error = decaf_call_on_stack(Entry, State, StackSize);
  if (Error)
    decaf_fail(DECAF_STACK_OVERFLOW, NULL, "cannot allocate the stack: %s",
               strerror(Error));
  decaf_finish_output();
  return 0;
}

static void callEntry(void *Entry) { (*(void (**)(void))Entry)(); }

int decaf_run(void (*Entry)(void), const char *File, int32_t CourseMode) {
  decaf_course_mode = CourseMode;
  return decaf_run_engine(callEntry, (void *)&Entry, File, DECAF_STACK_SIZE);
}

void decaf_advise_huge_pages(void *Array, size_t Size) {
  size_t IntoPage = (uintptr_t)Array % (size_t)sysconf(_SC_PAGESIZE);
  // Only a hint: the program is as right without it.
  madvise((char *)Array - IntoPage, Size + IntoPage, MADV_HUGEPAGE);
}
