// What the files of the runtime share with each other.

#ifndef DECAF_RUNTIME_INTERNAL_H
#define DECAF_RUNTIME_INTERNAL_H

#include "decaf_runtime.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define DECAF_OVERRIDABLE __attribute__((weak))

/// The running program's file, as the place of errors that have no other.
extern DecafSite decaf_program_site;
extern bool decaf_course_mode;

/// Whether Address is in the guard below the innermost stack.
bool decaf_is_in_stack_guard(const void *Address);
/// Flushes the output and writes the line of a run-time error.
void decaf_report(int Status, const DecafSite *Site, const char *Message);

/// A file that a program has open, or had.
typedef struct DecafFile {
  FILE *Handle;
  char *Name;
  /// Output is buffered, so a failure that shows later is charged to this.
  const DecafSite *LastWrite;
  /// Links the files that were ever opened for writing.
  struct DecafFile *Next;
  bool IsLinked;
} DecafFile;

extern DecafFile decaf_console, decaf_input_file, decaf_output_file;

/// Opens Name, in place of whatever File had open.
void decaf_file_open(DecafFile *File, const char *Name, bool ForWriting,
                     const DecafSite *Site);
void decaf_file_close(DecafFile *File);
DECAF_FAILS void decaf_fail_write(const DecafFile *File);
/// Flushes every output, and fails if any of it was lost.
void decaf_finish_output(void);

static inline bool decaf_is_space(int C) {
  return C == ' ' || (C >= '\t' && C <= '\r');
}

static inline bool decaf_is_digit(int C) { return C >= '0' && C <= '9'; }

/// Room for the digits and sign of any 32-bit value. The spare bytes after
/// them let decaf_put_short copy a fixed size.
enum { DECAF_SHORT_TEXT = 16, DECAF_NUMBER_BUFFER = 2 * DECAF_SHORT_TEXT };

/// Spells Value so that it ends just before End. Returns where it starts.
static inline char *decaf_spell_unsigned(char *End, uint32_t Value) {
  do {
    *--End = (char)('0' + Value % 10);
    Value /= 10;
  } while (Value);
  return End;
}

static inline char *decaf_spell_signed(char *End, int32_t Value) {
  if (Value >= 0)
    return decaf_spell_unsigned(End, (uint32_t)Value);
  char *Start = decaf_spell_unsigned(End, 0U - (uint32_t)Value);
  *--Start = '-';
  return Start;
}

/// Writes Length bytes of a text of which DECAF_SHORT_TEXT may be read.
static inline bool decaf_put_short(FILE *Out, const char *Text, size_t Length) {
#ifdef __GLIBC__
  // The same fields that putc_unlocked expands to. A line-buffered stream
  // shows no room here, so it takes the ordinary path.
  if (Out->_IO_write_end - Out->_IO_write_ptr >= DECAF_SHORT_TEXT) {
    memcpy(Out->_IO_write_ptr, Text, DECAF_SHORT_TEXT);
    Out->_IO_write_ptr += Length;
    return true;
  }
#endif
  return fwrite_unlocked(Text, 1, Length, Out) == Length;
}

static inline bool decaf_put_int(FILE *Out, int32_t Value) {
  char Buffer[DECAF_NUMBER_BUFFER];
  char *End = Buffer + DECAF_SHORT_TEXT;
  const char *Start = decaf_spell_signed(End, Value);
  return decaf_put_short(Out, Start, (size_t)(End - Start));
}

#endif // DECAF_RUNTIME_INTERNAL_H
