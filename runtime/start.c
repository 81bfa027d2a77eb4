// Starts and ends a program, and turns the signals of its limits into errors.

#include "internal.h"

#include <signal.h>
#include <stdio_ext.h>
#include <sys/mman.h>
#include <unistd.h>

static void onMemoryFault(int Signal, siginfo_t *Info, void *Context) {
  (void)Context;
  if (decaf_is_in_stack_guard(Info->si_addr))
    decaf_fail_stack();
  // Checked code cannot fault, so C code did this. The handler has been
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

// A write statement sees its own failure, and names its place. A program that
// prints by callouts would go on for ever, so the second signal ends it.
static void onFileTooLarge(int Signal) {
  (void)Signal;
  static volatile sig_atomic_t Seen;
  if (!Seen++)
    return;
  decaf_course_mode = false;
  decaf_report(DECAF_BAD_IO, NULL, "cannot write: File too large");
  _exit(DECAF_BAD_IO);
}

static void catchFileLimit(void) {
  struct sigaction Action = {0};
  Action.sa_handler = onFileTooLarge;
  sigaction(SIGXFSZ, &Action, NULL);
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
  catchFileLimit();
  static char Buffers[2][64 << 10];
  enlargeBuffer(stdin, Buffers[0], sizeof Buffers[0]);
  enlargeBuffer(stdout, Buffers[1], sizeof Buffers[1]);
  // Under a limit, a fifth of what is left goes to C's heap.
  size_t Size = decaf_memory_that_fits(StackSize / 4 * 5) / 5 * 4;
  int Error = decaf_call_on_stack(Entry, State, Size);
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
  enum { HUGE_PAGE = 2 << 20 };
  if (Size < HUGE_PAGE)
    return;
  size_t IntoPage = (uintptr_t)Array % (size_t)sysconf(_SC_PAGESIZE);
  // Only a hint: the program is as right without it.
  madvise((char *)Array - IntoPage, Size + IntoPage, MADV_HUGEPAGE);
}
