// The read statements. Like scanf, a number ends at the first character that
// cannot continue it, and that character stays in the stream.

#include "internal.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

enum { LONGEST_FLOAT = 400, LONGEST_QUOTE = 24 };

/// One read in progress. It keeps the start of what it took, for messages.
typedef struct Reader {
  FILE *In;
  const DecafSite *Site;
  const char *Wanted;
  int Current;
  size_t Length;
  char Taken[LONGEST_FLOAT + 1];
} Reader;

static inline int nextByte(FILE *In) {
#ifdef __GLIBC__
  // About to wait for input: show the prompt, even through a pipe.
  if (In->_IO_read_ptr >= In->_IO_read_end && In == stdin)
    fflush(stdout);
#endif
  return getc_unlocked(In);
}

static inline void take(Reader *R) {
  if (R->Length < LONGEST_FLOAT)
    R->Taken[R->Length] = (char)R->Current;
  ++R->Length;
  R->Current = nextByte(R->In);
}

static inline bool atWordEnd(const Reader *R) {
  return R->Current == EOF || decaf_is_space(R->Current);
}

static inline void begin(Reader *R, int32_t Stream, const char *Wanted,
                         const DecafSite *Site) {
  R->In = Stream == DECAF_CONSOLE ? stdin : decaf_input_file.Handle;
  if (!R->In)
    decaf_fail(DECAF_BAD_IO, Site, "no file is open for reading");
  R->Site = Site;
  R->Wanted = Wanted;
  R->Length = 0;
  do
    R->Current = nextByte(R->In);
  while (decaf_is_space(R->Current));
  if (R->Current != EOF)
    return;
  if (ferror(R->In))
    decaf_fail(DECAF_BAD_IO, Site, "cannot read %s: %s", Wanted,
               strerror(errno));
  decaf_fail(DECAF_BAD_IO, Site, "expected %s, found the end of the input",
             Wanted);
}

static inline void end(const Reader *R) {
  if (R->Current == EOF)
    return;
#ifdef __GLIBC__
  // The byte has just come from the buffer, and ungetc is slow to see that.
  --R->In->_IO_read_ptr;
#else
  ungetc(R->Current, R->In);
#endif
}

DECAF_FAILS static void refuse(Reader *R, const char *Reason) {
  while (!atWordEnd(R) && R->Length <= LONGEST_QUOTE)
    take(R);
  bool Cut = R->Length > LONGEST_QUOTE;
  decaf_fail(DECAF_BAD_IO, R->Site, "expected %s, found '%.*s%s'%s", R->Wanted,
             Cut ? LONGEST_QUOTE : (int)R->Length, R->Taken, Cut ? "..." : "",
             Reason);
}

/// Returns whether the sign was a minus.
static inline bool takeSign(Reader *R) {
  bool Negative = R->Current == '-';
  if (Negative || R->Current == '+')
    take(R);
  return Negative;
}

static inline int64_t readInteger(int32_t Stream, const char *Wanted,
                                  int64_t Lowest, int64_t Highest,
                                  const DecafSite *Site) {
  Reader R;
  begin(&R, Stream, Wanted, Site);
  bool Negative = takeSign(&R);
  if (!decaf_is_digit(R.Current))
    refuse(&R, "");
  int64_t Limit = Negative ? -Lowest : Highest;
  int64_t Magnitude = 0;
  do {
    Magnitude = Magnitude * 10 + (R.Current - '0');
    if (Magnitude > Limit)
      refuse(&R, ", which is out of range");
    take(&R);
  } while (decaf_is_digit(R.Current));
  end(&R);
  return Negative ? -Magnitude : Magnitude;
}

int32_t decaf_read_int(int32_t Stream, const DecafSite *Site) {
  return (int32_t)readInteger(Stream, "an integer", INT32_MIN, INT32_MAX, Site);
}

uint32_t decaf_read_uint(int32_t Stream, const DecafSite *Site) {
  return (uint32_t)readInteger(Stream, "an unsigned integer", 0, UINT32_MAX,
                               Site);
}

int32_t decaf_read_char(int32_t Stream, const DecafSite *Site) {
  Reader R;
  begin(&R, Stream, "a character", Site);
  return R.Current;
}

static bool took(const Reader *R, size_t From, const char *Word) {
  return R->Length - From == strlen(Word) &&
         memcmp(R->Taken + From, Word, strlen(Word)) == 0;
}

static void takeShortWord(Reader *R) {
  while (!atWordEnd(R) && R->Length <= LONGEST_QUOTE)
    take(R);
}

int32_t decaf_read_bool(int32_t Stream, const DecafSite *Site) {
  Reader R;
  begin(&R, Stream, "true or false", Site);
  takeShortWord(&R);
  bool True = took(&R, 0, "true") || took(&R, 0, "True") || took(&R, 0, "1");
  bool False = took(&R, 0, "false") || took(&R, 0, "False") || took(&R, 0, "0");
  if (!True && !False)
    refuse(&R, "");
  end(&R);
  return True;
}

static bool takeDigits(Reader *R) {
  size_t Before = R->Length;
  while (decaf_is_digit(R->Current) && R->Length <= LONGEST_FLOAT)
    take(R);
  if (R->Length > LONGEST_FLOAT)
    refuse(R, ", which is too long");
  return R->Length > Before;
}

static bool takeDecimal(Reader *R) {
  bool HasDigits = takeDigits(R);
  if (R->Current == '.') {
    take(R);
    HasDigits |= takeDigits(R);
  }
  if (!HasDigits || (R->Current != 'e' && R->Current != 'E'))
    return HasDigits;
  take(R);
  takeSign(R);
  return takeDigits(R);
}

float decaf_read_float(int32_t Stream, const DecafSite *Site) {
  Reader R;
  begin(&R, Stream, "a float", Site);
  takeSign(&R);
  size_t AfterSign = R.Length;
  // Whatever a program writes, it can read back.
  bool IsNamed = R.Current == 'I' || R.Current == 'N';
  if (IsNamed)
    takeShortWord(&R);
  if (IsNamed ? !took(&R, AfterSign, "Infinity") && !took(&R, AfterSign, "NaN")
              : !takeDecimal(&R))
    refuse(&R, "");
  R.Taken[R.Length] = '\0';
  float Value = strtof(R.Taken, NULL);
  if (!IsNamed && isinf(Value))
    refuse(&R, ", which is out of range");
  end(&R);
  return Value;
}

void decaf_read_text(int32_t Stream, char *Text, int32_t Capacity,
                     const DecafSite *Site) {
  Reader R;
  begin(&R, Stream, "a word", Site);
  for (; !atWordEnd(&R); take(&R)) {
    if (R.Length == (size_t)Capacity) {
      char Reason[64];
      snprintf(Reason, sizeof Reason,
               ", which is too long for an array of %d characters", Capacity);
      refuse(&R, Reason);
    }
    Text[R.Length] = (char)R.Current;
  }
  if (R.Length < (size_t)Capacity)
    Text[R.Length] = '\0';
  end(&R);
}
