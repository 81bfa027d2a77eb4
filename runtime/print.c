// What the optimizer calls in place of a printf whose format it has read. Like
// printf, these leave a failed write for the stream to remember.

#include "internal.h"

#include <stdlib.h>

// glibc's second name for its own printf.
__attribute__((weak)) int decaf_library_printf(const char *,
                                               ...) __asm__("_IO_printf");

int32_t decaf_is_library_printf(int (*Printf)(const char *, ...)) {
  return Printf == decaf_library_printf;
}

void decaf_print_int(int32_t Value) { decaf_put_int(stdout, Value); }

void decaf_print_char(int32_t Value) { putc_unlocked(Value, stdout); }

void decaf_print_text(const char *Text, int32_t Length) {
  char *Room = decaf_reserve(stdout, (size_t)Length);
  if (Room)
    memcpy(Room, Text, (size_t)Length);
  else
    fwrite_unlocked(Text, 1, (size_t)Length, stdout);
}

static void pad(int32_t Fill, int32_t Count) {
  for (; Count > 0; --Count)
    putc_unlocked(Fill, stdout);
}

/// Spells Value so that it ends just before End. Returns where it starts.
static char *spell(char *End, int64_t Value, int32_t Letter) {
  if (Letter == 'd')
    return decaf_spell_signed(End, Value);
  if (Letter == 'u')
    return decaf_spell_unsigned(End, (uint64_t)Value);
  if (Letter == 'c') {
    *--End = (char)Value;
    return End;
  }
  const char *Digits = Letter == 'x' ? "0123456789abcdef" : "0123456789ABCDEF";
  uint64_t Rest = (uint64_t)Value;
  do {
    *--End = Digits[Rest % 16];
    Rest /= 16;
  } while (Rest);
  return End;
}

void decaf_print_long_field(int64_t Value, int32_t Letter, int32_t Width,
                            int32_t Fill) {
  char Buffer[DECAF_NUMBER_SIZE];
  char *End = Buffer + sizeof Buffer;
  const char *Next = spell(End, Value, Letter);
  int32_t Padding = abs(Width) - (int32_t)(End - Next);
  // Zeros go between the sign and the digits.
  if (Fill == '0' && *Next == '-')
    putc_unlocked(*Next++, stdout);
  if (Width > 0)
    pad(Fill, Padding);
  while (Next != End)
    putc_unlocked(*Next++, stdout);
  if (Width < 0)
    pad(' ', Padding);
}

void decaf_print_field(int32_t Value, int32_t Letter, int32_t Width,
                       int32_t Fill) {
  decaf_print_long_field(Letter == 'd' ? Value : (int64_t)(uint32_t)Value,
                         Letter, Width, Fill);
}

void decaf_print_long(int64_t Value) {
  if (Value == (int32_t)Value)
    decaf_print_int((int32_t)Value);
  else
    decaf_print_long_field(Value, 'd', 0, ' ');
}
