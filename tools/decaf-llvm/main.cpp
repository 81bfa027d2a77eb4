#include "decaf/Driver/Driver.h"

#include "llvm/Support/raw_ostream.h"

#include <csignal>

static bool DriverHasReturned = false;

// A program that fails exits from a stack of its own. LeakSanitizer would not
// see the compiler's stack then, and would take all that it holds for leaks.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" int __lsan_is_turned_off() { return !DriverHasReturned; }

int main(int Count, char **Words) {
  // A limit on the size of files is then a failed write, which gets a message.
  std::signal(SIGXFSZ, SIG_IGN);
  llvm::raw_fd_ostream &Out = llvm::outs(), &Err = llvm::errs();
  int Status = decaf::runDriver({Words + 1, Words + Count}, Out, Err);
  DriverHasReturned = true;

  Out.flush();
  if (Out.has_error()) {
    Err << "decaf-llvm: error: cannot write to standard output: "
        << Out.error().message() << '\n';
    Status = 2;
  }
  // A stream that ends with an error unseen would abort the process.
  Out.clear_error();
  Err.clear_error();
  return Status;
}
