// Opens and closes a program's files, and makes sure that no output is lost
// in silence.

#include "internal.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

DecafFile decaf_console, decaf_input_file, decaf_output_file;

static DecafFile *Outputs;

void decaf_fail_write(const DecafFile *File) {
  if (File == &decaf_console)
    decaf_fail(DECAF_BAD_IO, File->LastWrite,
               "cannot write to standard output: %s", strerror(errno));
  decaf_fail(DECAF_BAD_IO, File->LastWrite, "cannot write to '%s': %s",
             File->Name, strerror(errno));
}

void decaf_file_close(DecafFile *File) {
  FILE *Handle = File->Handle;
  File->Handle = NULL;
  if (Handle && fclose(Handle) != 0)
    decaf_fail_write(File);
}

static bool isFolder(FILE *Handle) {
  struct stat Status;
  return fstat(fileno(Handle), &Status) == 0 && S_ISDIR(Status.st_mode);
}

void decaf_file_open(DecafFile *File, const char *Name, bool ForWriting,
                     const DecafSite *Site) {
  decaf_file_close(File);
  free(File->Name);
  File->Name = strdup(Name);
  File->LastWrite = Site;
  File->Handle = fopen(Name, ForWriting ? "w" : "r");
  if (!File->Handle || isFolder(File->Handle))
    decaf_fail(DECAF_BAD_IO, Site, "cannot open '%s' for %s: %s", Name,
               ForWriting ? "writing" : "reading",
               strerror(File->Handle ? EISDIR : errno));
  if (ForWriting && !File->IsLinked) {
    File->IsLinked = true;
    File->Next = Outputs;
    Outputs = File;
  }
}

void decaf_finish_output(void) {
  for (DecafFile *File = Outputs; File; File = File->Next)
    decaf_file_close(File);
  if (fflush(stdout) != 0 || ferror(stdout))
    decaf_fail_write(&decaf_console);
}

static void copyName(char *Path, const char *Name, int32_t Capacity,
                     const DecafSite *Site) {
  size_t Length = strnlen(Name, (size_t)Capacity);
  if (Length >= PATH_MAX)
    decaf_fail(DECAF_BAD_IO, Site, "a file name of %zu characters is too long",
               Length);
  memcpy(Path, Name, Length);
  Path[Length] = '\0';
}

void decaf_open_input(const char *Name, int32_t Capacity,
                      const DecafSite *Site) {
  char Path[PATH_MAX];
  copyName(Path, Name, Capacity, Site);
  // The program may be about to read what it has just written.
  if (decaf_output_file.Handle && fflush(decaf_output_file.Handle) != 0)
    decaf_fail_write(&decaf_output_file);
  decaf_file_open(&decaf_input_file, Path, false, Site);
}

void decaf_open_output(const char *Name, int32_t Capacity,
                       const DecafSite *Site) {
  char Path[PATH_MAX];
  copyName(Path, Name, Capacity, Site);
  decaf_file_open(&decaf_output_file, Path, true, Site);
}

static bool closeIfNamed(DecafFile *File, const char *Path) {
  if (!File->Handle || strcmp(File->Name, Path) != 0)
    return false;
  decaf_file_close(File);
  return true;
}

void decaf_close(const char *Name, int32_t Capacity, const DecafSite *Site) {
  char Path[PATH_MAX];
  copyName(Path, Name, Capacity, Site);
  bool ClosedInput = closeIfNamed(&decaf_input_file, Path);
  bool ClosedOutput = closeIfNamed(&decaf_output_file, Path);
  if (!ClosedInput && !ClosedOutput)
    decaf_fail(DECAF_BAD_IO, Site, "cannot close '%s': it is not open", Path);
}
