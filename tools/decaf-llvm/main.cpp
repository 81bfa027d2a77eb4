#include "decaf/Driver/Driver.h"

#include "llvm/Support/raw_ostream.h"

#include <csignal>

int main(int Count, char **Words) {
  // A limit on the size of files is then a failed write, which gets a message.
  std::signal(SIGXFSZ, SIG_IGN);
  llvm::raw_fd_ostream &Out = llvm::outs(), &Err = llvm::errs();
  int Status = decaf::runDriver({Words + 1, Words + Count}, Out, Err);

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
