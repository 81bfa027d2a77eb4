// The run-time library. Executables link it; the JIT, the interpreter and the
// virtual machines call the same code, so all engines behave alike.

#ifndef DECAF_RUNTIME_H
#define DECAF_RUNTIME_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DECAF_FAILS __attribute__((noreturn, cold))

/// Exit statuses of run-time errors.
enum {
  DECAF_OUT_OF_BOUNDS = 255,
  DECAF_NO_RESULT = 254,
  DECAF_DIVISION_BY_ZERO = 253,
  DECAF_STACK_OVERFLOW = 252,
  DECAF_BAD_IO = 251,
  DECAF_TYPE_ERROR = 250,
};

/// The stack that a program gets, in bytes, if that much fits.
enum { DECAF_STACK_SIZE = 256 << 20 };

/// Where a read or a write goes: standard input or output, or the open file.
enum { DECAF_CONSOLE, DECAF_FILE };

/// A place in a program that can fail. A zero line or column and a null
/// function are left out of the message.
typedef struct DecafSite {
  const char *File;
  int32_t Line;
  int32_t Column;
  const char *Function;
  /// The array that is indexed, or the function that lacks its result.
  const char *Subject;
  int32_t IndexIsUnsigned;
} DecafSite;

// Starting a program (start.c, stack.c).

/// Runs a compiled program on its own stack and returns its exit status. In
/// course mode errors take the MIT course's form and go to standard output.
int decaf_run(void (*Entry)(void), const char *File, int32_t CourseMode);
/// The same for an engine that has state and stack needs of its own.
int decaf_run_engine(void (*Entry)(void *), void *State, const char *File,
                     size_t StackSize);
/// Calls Function on a new stack, in this thread. Returns 0, or an errno value
/// if there is no memory for the stack.
int decaf_call_on_stack(void (*Function)(void *), void *Argument, size_t Size);
/// How much of Wanted the limits on memory allow to be mapped now.
size_t decaf_memory_that_fits(size_t Wanted);
/// The bytes that are left of the innermost such stack.
size_t decaf_stack_room(void);
/// Whether Address is in the guard below that stack.
int decaf_is_in_stack_guard(const void *Address);
/// Asks for huge pages under a large array.
void decaf_advise_huge_pages(void *Array, size_t Size);

// Run-time errors (errors.c). Each flushes the output, reports and exits.

/// The exit status for DECAF_NO_RESULT, which a program may change as it
/// starts.
extern int32_t decaf_no_result_status;

// The .Lm code generator spells out these messages too.
#define DECAF_BOUNDS_MESSAGE "index %s is out of bounds for '%s' (%d element%s)"
#define DECAF_DIVISION_MESSAGE "division by zero"
#define DECAF_RESULT_MESSAGE "'%s' ended without returning a value"
#define DECAF_STACK_MESSAGE                                                    \
  "stack overflow: calls nest too deeply or local arrays are too large"

DECAF_FAILS __attribute__((format(printf, 3, 4))) void
decaf_fail(int Status, const DecafSite *Site, const char *Format, ...);
DECAF_FAILS void decaf_fail_bounds(int32_t Index, int32_t Length,
                                   const DecafSite *Site);
DECAF_FAILS void decaf_fail_bounds64(int64_t Index, int64_t Length,
                                     const DecafSite *Site);
DECAF_FAILS void decaf_fail_divisor(const DecafSite *Site);
DECAF_FAILS void decaf_fail_result(const DecafSite *Site);
DECAF_FAILS void decaf_fail_stack(void);
/// Aborts. Only code compiled with -mllvm -decaf-check-accesses calls this.
DECAF_FAILS void decaf_fail_access(void);

// Write statements (write.c).

void decaf_write_int(int32_t Stream, int32_t Value, const DecafSite *Site);
void decaf_write_uint(int32_t Stream, uint32_t Value, const DecafSite *Site);
void decaf_write_char(int32_t Stream, int32_t Value, const DecafSite *Site);
/// Writes "True" or "False".
void decaf_write_bool(int32_t Stream, int32_t Value, const DecafSite *Site);
void decaf_write_float(int32_t Stream, float Value, const DecafSite *Site);
/// Writes up to the first zero byte, and at most Capacity bytes.
void decaf_write_text(int32_t Stream, const char *Text, int32_t Capacity,
                      const DecafSite *Site);

// The pieces of a printf (print.c).

/// Whether the name printf means the C library's, and not one of the user's.
int32_t decaf_is_library_printf(int (*Printf)(const char *, ...));
void decaf_print_int(int32_t Value);
void decaf_print_char(int32_t Value);
void decaf_print_text(const char *Text, int32_t Length);
/// Letter is one of "duxXc". A negative Width pads on the right, with spaces.
void decaf_print_field(int32_t Value, int32_t Letter, int32_t Width,
                       int32_t Fill);
void decaf_print_long(int64_t Value);
void decaf_print_long_field(int64_t Value, int32_t Letter, int32_t Width,
                            int32_t Fill);

// Read statements (read.c). Each skips white space first.

int32_t decaf_read_int(int32_t Stream, const DecafSite *Site);
uint32_t decaf_read_uint(int32_t Stream, const DecafSite *Site);
int32_t decaf_read_char(int32_t Stream, const DecafSite *Site);
/// Accepts true, True, 1, false, False and 0.
int32_t decaf_read_bool(int32_t Stream, const DecafSite *Site);
float decaf_read_float(int32_t Stream, const DecafSite *Site);
/// Reads one word, and ends it with a zero byte if there is room.
void decaf_read_text(int32_t Stream, char *Text, int32_t Capacity,
                     const DecafSite *Site);

// File statements (files.c). A name ends as a text does.

void decaf_open_input(const char *Name, int32_t Capacity,
                      const DecafSite *Site);
void decaf_open_output(const char *Name, int32_t Capacity,
                       const DecafSite *Site);
void decaf_close(const char *Name, int32_t Capacity, const DecafSite *Site);

// Floats (float.c).

enum { DECAF_FLOAT_TEXT_SIZE = 32 };
/// Spells Value as Java does, with a final zero byte. Returns the length.
int decaf_format_float(char *Text, float Value);
/// C's fmodf, here so that a program links without the maths library.
float decaf_float_remainder(float Dividend, float Divisor);

// The MIT course's support library (support.def).

/// The place of the callout in progress, for the support library's errors.
extern const DecafSite *decaf_callout_site;

#ifdef __cplusplus
}
#endif

#endif // DECAF_RUNTIME_H
