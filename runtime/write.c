// The write statements. They go through stdio, so that they stay in order with
// whatever C code prints.

#include "internal.h"

static inline FILE *beginWrite(int32_t Stream, const DecafSite *Site) {
  if (Stream == DECAF_CONSOLE) {
    decaf_console.LastWrite = Site;
    return stdout;
  }
  if (!decaf_output_file.Handle)
    decaf_fail(DECAF_BAD_IO, Site, "no file is open for writing");
  decaf_output_file.LastWrite = Site;
  return decaf_output_file.Handle;
}

static inline void endWrite(int32_t Stream, bool Succeeded) {
  if (!Succeeded)
    decaf_fail_write(Stream == DECAF_CONSOLE ? &decaf_console
                                             : &decaf_output_file);
}

void decaf_write_int(int32_t Stream, int32_t Value, const DecafSite *Site) {
  endWrite(Stream, decaf_put_int(beginWrite(Stream, Site), Value));
}

void decaf_write_uint(int32_t Stream, uint32_t Value, const DecafSite *Site) {
  endWrite(Stream, decaf_put_unsigned(beginWrite(Stream, Site), Value));
}

void decaf_write_char(int32_t Stream, int32_t Value, const DecafSite *Site) {
  endWrite(Stream, putc_unlocked(Value, beginWrite(Stream, Site)) != EOF);
}

void decaf_write_bool(int32_t Stream, int32_t Value, const DecafSite *Site) {
  decaf_write_text(Stream, Value ? "True" : "False", INT32_MAX, Site);
}

void decaf_write_float(int32_t Stream, float Value, const DecafSite *Site) {
  char Text[DECAF_FLOAT_TEXT_SIZE];
  decaf_write_text(Stream, Text, decaf_format_float(Text, Value), Site);
}

void decaf_write_text(int32_t Stream, const char *Text, int32_t Capacity,
                      const DecafSite *Site) {
  FILE *Out = beginWrite(Stream, Site);
  for (int32_t I = 0; I < Capacity && Text[I]; ++I)
    endWrite(Stream, putc_unlocked(Text[I], Out) != EOF);
}
