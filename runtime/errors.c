// Reports run-time errors.

#include "internal.h"

#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>

DecafSite decaf_program_site;
bool decaf_course_mode;
int32_t decaf_no_result_status = DECAF_NO_RESULT;

// Messages quote file names and input, which must not drive the terminal.
static void putEscaped(FILE *Out, const char *Text) {
  for (; *Text; ++Text) {
    unsigned char C = (unsigned char)*Text;
    if (C < ' ' || C == 0x7F)
      fprintf(Out, "\\x%02X", C);
    else
      fputc(C, Out);
  }
}

static void reportForCourse(int Status, const DecafSite *Site,
                            const char *Message) {
  if (Status == DECAF_OUT_OF_BOUNDS)
    Message = "Array out of Bounds access";
  else if (Status == DECAF_NO_RESULT)
    Message = "No return value from non-void method";
  else if (Status == DECAF_DIVISION_BY_ZERO)
    Message = "Division by zero";
  else if (Status == DECAF_STACK_OVERFLOW)
    Message = "Stack overflow";
  fputs("*** RUNTIME ERROR ***: ", stdout);
  putEscaped(stdout, Message);
  if (Site->Function)
    fprintf(stdout, " in method \"%s\"", Site->Function);
  fputc('\n', stdout);
  fflush(stdout);
}

void decaf_report(int Status, const DecafSite *Site, const char *Message) {
  if (!Site)
    Site = &decaf_program_site;
  // Flushing may meet the limit on files, which must not hide this error.
  signal(SIGXFSZ, SIG_IGN);
  fflush(NULL);
  if (decaf_course_mode && !ferror(stdout)) {
    reportForCourse(Status, Site, Message);
    return;
  }
  putEscaped(stderr, Site->File ? Site->File : "program");
  if (Site->Line)
    fprintf(stderr, ":%d", Site->Line);
  if (Site->Column)
    fprintf(stderr, ":%d", Site->Column);
  fputs(": runtime error: ", stderr);
  putEscaped(stderr, Message);
  if (Site->Function)
    fprintf(stderr, " in '%s'", Site->Function);
  fputc('\n', stderr);
}

// A debugger stops even at a signal that is ignored, and nothing else does.
static void stopInDebugger(void) {
  signal(SIGTRAP, SIG_IGN);
  raise(SIGTRAP);
}

void decaf_fail(int Status, const DecafSite *Site, const char *Format, ...) {
  char Message[8192];
  va_list Arguments;
  va_start(Arguments, Format);
  vsnprintf(Message, sizeof Message, Format, Arguments);
  va_end(Arguments);
  decaf_report(Status, Site, Message);
  stopInDebugger();
  exit(Status == DECAF_NO_RESULT ? decaf_no_result_status : Status);
}

void decaf_fail_bounds(int32_t Index, int32_t Length, const DecafSite *Site) {
  decaf_fail_bounds64(Site->IndexIsUnsigned ? (int64_t)(uint32_t)Index : Index,
                      Length, Site);
}

void decaf_fail_bounds64(int64_t Index, int64_t Length, const DecafSite *Site) {
  char Buffer[DECAF_NUMBER_SIZE] = {0};
  decaf_fail(DECAF_OUT_OF_BOUNDS, Site, DECAF_BOUNDS_MESSAGE,
             decaf_spell_signed(Buffer + sizeof Buffer - 1, Index),
             Site->Subject, (int)Length, Length == 1 ? "" : "s");
}

void decaf_fail_divisor(const DecafSite *Site) {
  decaf_fail(DECAF_DIVISION_BY_ZERO, Site, DECAF_DIVISION_MESSAGE);
}

void decaf_fail_result(const DecafSite *Site) {
  decaf_fail(DECAF_NO_RESULT, Site, DECAF_RESULT_MESSAGE, Site->Subject);
}

// No exit handler runs: what it saw would depend on how deep the calls got.
void decaf_fail_stack(void) {
  decaf_report(DECAF_STACK_OVERFLOW, NULL, DECAF_STACK_MESSAGE);
  stopInDebugger();
  _exit(DECAF_STACK_OVERFLOW);
}

void decaf_fail_access(void) {
  decaf_report(0, NULL,
               "the compiler made an access that is outside its variable, or "
               "misaligned");
  abort();
}
