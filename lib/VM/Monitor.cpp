#include "Monitor.h"

#include "llvm/Support/Format.h"

using namespace decaf;

int Monitor::run(llvm::function_ref<int()> Execute) {
  int Status = 0;
  auto Body = [&] { Status = Execute(); };
  // A machine's own stack is in its memory, so it needs little of ours.
  constexpr size_t StackSize = 8 << 20;
  decaf_run_engine([](void *B) { (*static_cast<decltype(Body) *>(B))(); },
                   &Body, File.c_str(), StackSize);
  return Status;
}

void Monitor::trace(unsigned Line, StringRef Text, const Twine &Effect) const {
  // The program's output and the trace must reach a terminal in order.
  fflush(stdout);
  constexpr unsigned TextWidth = 36;
  std::string Entry;
  llvm::raw_string_ostream OS(Entry);
  OS << llvm::format_decimal(Line, 5) << ": ";
  if (std::string Written = Effect.str(); Written.empty())
    OS << Text;
  else
    OS << llvm::left_justify(Text, TextWidth) << " -> " << Written;
  *Options.Trace << Entry + "\n";
}

void Monitor::reportCount(uint64_t Executed) const {
  if (!Options.Count)
    return;
  fflush(stdout);
  *Options.Count << "instructions executed: " << Executed << '\n';
}

const DecafSite *Monitor::site(unsigned Line) {
  if (Options.Origins)
    if (const DecafSite *Origin = Options.Origins->lookup(Line))
      return Origin;
  LineSite.File = File.c_str();
  LineSite.Line = static_cast<int32_t>(Line);
  return &LineSite;
}

void Monitor::fail(int Status, unsigned Line, const Twine &Message) {
  decaf_fail(Status, site(Line), "%s", Message.str().c_str());
}
