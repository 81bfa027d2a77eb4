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

/// Room for the digits and sign of any 64-bit value, and a zero byte.
enum { DECAF_NUMBER_SIZE = 22 };

/// Spells Value so that it ends just before End. Returns where it starts.
static inline char *decaf_spell_unsigned(char *End, uint64_t Value) {
  do {
    *--End = (char)('0' + Value % 10);
    Value /= 10;
  } while (Value);
  return End;
}

static inline char *decaf_spell_signed(char *End, int64_t Value) {
  if (Value >= 0)
    return decaf_spell_unsigned(End, (uint64_t)Value);
  char *Start = decaf_spell_unsigned(End, 0U - (uint64_t)Value);
  *--Start = '-';
  return Start;
}

/// Claims the next Length bytes of the stream's buffer, or returns null.
static inline char *decaf_reserve(FILE *Out, size_t Length) {
#ifdef __GLIBC__
  // The same fields that putc_unlocked expands to. A line-buffered stream
  // shows no room here, so it takes the ordinary path.
  if (Out->_IO_write_end - Out->_IO_write_ptr >= (ptrdiff_t)Length) {
    Out->_IO_write_ptr += Length;
    return Out->_IO_write_ptr - Length;
  }
#endif
  return NULL;
}

static inline bool decaf_put_unsigned(FILE *Out, uint32_t Value) {
  size_t Length = 1;
  for (uint64_t Power = 10; Power <= Value; Power *= 10)
    ++Length;
  char Spare[DECAF_NUMBER_SIZE];
  char *Room = decaf_reserve(Out, Length);
  decaf_spell_unsigned((Room ? Room : Spare) + Length, Value);
  return Room || fwrite_unlocked(Spare, 1, Length, Out) == Length;
}

static inline bool decaf_put_int(FILE *Out, int32_t Value) {
  if (Value >= 0)
    return decaf_put_unsigned(Out, (uint32_t)Value);
  return putc_unlocked('-', Out) != EOF &&
         decaf_put_unsigned(Out, 0U - (uint32_t)Value);
}

#endif // DECAF_RUNTIME_INTERNAL_H
