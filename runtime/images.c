// The MIT course's support library: plain PGM (P2) and PPM (P3) images.

#include "internal.h"

typedef struct Images {
  /// The digit after the 'P' that a file starts with.
  char Magic;
  const char *Format;
  DecafFile Input, Output;
  int32_t Columns, Rows;
} Images;

static Images Gray = {.Magic = '2', .Format = "PGM"};
static Images Color = {.Magic = '3', .Format = "PPM"};

DECAF_FAILS static void refuse(const Images *I, const char *Wanted,
                               const char *Found) {
  decaf_fail(DECAF_BAD_IO, decaf_callout_site,
             "'%s' is not a valid plain %s image: expected %s, found %s",
             I->Input.Name, I->Format, Wanted, Found);
}

static FILE *handleOf(const Images *I, const DecafFile *File) {
  if (!File->Handle)
    decaf_fail(DECAF_BAD_IO, decaf_callout_site, "no %s image is open for %s",
               I->Format, File == &I->Input ? "reading" : "writing");
  return File->Handle;
}

/// Skips the rest of a comment, and returns the byte that ends it.
static int skipComment(FILE *In) {
  int C = getc_unlocked(In);
  while (C != '\n' && C != '\r' && C != EOF)
    C = getc_unlocked(In);
  return C;
}

static int32_t readNumber(const Images *I, const char *Wanted) {
  FILE *In = handleOf(I, &I->Input);
  int C = getc_unlocked(In);
  while (decaf_is_space(C) || C == '#')
    C = C == '#' ? skipComment(In) : getc_unlocked(In);
  if (C == EOF)
    refuse(I, Wanted, "the end of the file");

  int64_t Value = 0;
  for (; decaf_is_digit(C); C = getc_unlocked(In)) {
    Value = Value * 10 + (C - '0');
    if (Value > INT32_MAX)
      refuse(I, Wanted, "a number that is too large");
  }
  if (C == '#')
    C = skipComment(In);
  if (C != EOF && !decaf_is_space(C))
    refuse(I, Wanted, "text that is not a number");
  return (int32_t)Value;
}

static int openForRead(Images *I, const char *Name) {
  decaf_file_open(&I->Input, Name, false, decaf_callout_site);
  int Letter = getc_unlocked(I->Input.Handle);
  int Digit = getc_unlocked(I->Input.Handle);
  if (Letter != 'P' || Digit != I->Magic)
    refuse(I, I == &Gray ? "'P2' at its start" : "'P3' at its start",
           Letter == 'P' && (Digit == '5' || Digit == '6')
               ? "the mark of a binary image"
               : "something else");
  I->Columns = readNumber(I, "the width");
  I->Rows = readNumber(I, "the height");
  readNumber(I, "the largest value");
  return 0;
}

static int openForWrite(Images *I, const char *Name, int Columns, int Rows) {
  decaf_file_open(&I->Output, Name, true, decaf_callout_site);
  fprintf(I->Output.Handle, "P%c\n%d %d\n255\n", I->Magic, Columns, Rows);
  return 0;
}

static int writeValue(Images *I, int Value) {
  FILE *Out = handleOf(I, &I->Output);
  I->Output.LastWrite = decaf_callout_site;
  if (!decaf_put_int(Out, Value) || putc_unlocked(' ', Out) == EOF)
    decaf_fail_write(&I->Output);
  return 0;
}

static int closeImages(Images *I) {
  decaf_file_close(&I->Input);
  decaf_file_close(&I->Output);
  return 0;
}

DECAF_OVERRIDABLE int pgm_open_for_read(const char *Name) {
  return openForRead(&Gray, Name);
}
DECAF_OVERRIDABLE int pgm_get_cols(void) { return Gray.Columns; }
DECAF_OVERRIDABLE int pgm_get_rows(void) { return Gray.Rows; }
DECAF_OVERRIDABLE int pgm_get_next_pixel(void) {
  return readNumber(&Gray, "a pixel");
}
DECAF_OVERRIDABLE int pgm_open_for_write(const char *Name, int Columns,
                                         int Rows) {
  return openForWrite(&Gray, Name, Columns, Rows);
}
DECAF_OVERRIDABLE int pgm_write_next_pixel(int Pixel) {
  return writeValue(&Gray, Pixel);
}
DECAF_OVERRIDABLE int pgm_close(void) { return closeImages(&Gray); }

DECAF_OVERRIDABLE int ppm_open_for_read(const char *Name) {
  return openForRead(&Color, Name);
}
DECAF_OVERRIDABLE int ppm_get_cols(void) { return Color.Columns; }
DECAF_OVERRIDABLE int ppm_get_rows(void) { return Color.Rows; }
DECAF_OVERRIDABLE int ppm_get_next_pixel_color(void) {
  return readNumber(&Color, "a pixel");
}
DECAF_OVERRIDABLE int ppm_open_for_write(const char *Name, int Columns,
                                         int Rows) {
  return openForWrite(&Color, Name, Columns, Rows);
}
DECAF_OVERRIDABLE int ppm_write_next_pixel(int Red, int Green, int Blue) {
  writeValue(&Color, Red);
  writeValue(&Color, Green);
  return writeValue(&Color, Blue);
}
DECAF_OVERRIDABLE int ppm_close(void) { return closeImages(&Color); }
