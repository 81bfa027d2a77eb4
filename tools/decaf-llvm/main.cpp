#include "decaf/Driver/Driver.h"

#include "decaf_runtime.h"
#include "llvm/Support/raw_ostream.h"

#include <csignal>
#include <unistd.h>

static bool DriverHasReturned = false;

// A program that fails exits from a stack of its own. LeakSanitizer would not
// see the compiler's stack then, and would take all that it holds for leaks.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" int __lsan_is_turned_off() { return !DriverHasReturned; }

[[noreturn]] static void failForMemory() {
  llvm::errs() << "decaf-llvm: error: out of memory; this program needs more "
                  "than 'ulimit -v' or the machine allows\n";
  _exit(2);
}

/// Under a limit on memory, the heap or the stack may be too small for a legal
/// program.
static void catchExhaustion() {
  std::set_new_handler(failForMemory);
  llvm::install_bad_alloc_error_handler(
      [](void *, const char *, bool) { failForMemory(); });

  static char HandlerStack[64 << 10];
  const stack_t Alternate = {HandlerStack, 0, sizeof HandlerStack};
  sigaltstack(&Alternate, nullptr);
  struct sigaction Action{};
  Action.sa_sigaction = [](int Signal, siginfo_t *Info, void *) {
    if (decaf_is_in_stack_guard(Info->si_addr))
      failForMemory();
    raise(Signal);
  };
  Action.sa_flags = static_cast<int>(SA_SIGINFO | SA_ONSTACK | SA_RESETHAND);
  sigaction(SIGSEGV, &Action, nullptr);
}

int main(int Count, char **Words) {
  // A limit on the size of files is then a failed write, which gets a message.
  std::signal(SIGXFSZ, SIG_IGN);
  catchExhaustion();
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
