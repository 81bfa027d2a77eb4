#include "DiffPrinter.h"

#include "decaf/Basic/Text.h"
#include "decaf/Opt/Pipeline.h"
#include "llvm/Analysis/LazyCallGraph.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PrintPasses.h"

using namespace llvm;
using namespace decaf;

static std::string diff(StringRef Before, StringRef After) {
  return doSystemDiff(Before, After, "-%l\n", "+%l\n", " %l\n");
}

// LLVM gives the reason for a failure in place of the diff.
Error decaf::checkDiffWorks() {
  std::string Result = diff("a\n", "b\n");
  if (Result == "-a\n+b\n")
    return Error::success();
  return createStringError("--print-changed needs GNU diff on the path, and a "
                           "$TMPDIR to write in: " +
                           printable(StringRef(Result).rtrim(".\n")));
}

// Only a verbose reporter hears of a pass that has deleted its loop.
DiffPrinter::DiffPrinter(PassInstrumentationCallbacks &Callbacks,
                         StringRef Only, raw_ostream &OS)
    : ChangeReporter(/*RunInVerboseMode=*/true), Callbacks(Callbacks),
      Only(Only), OS(OS) {
  registerRequiredCallbacks(Callbacks);
}

std::string DiffPrinter::textOf(const Function *F) const {
  std::string Text;
  raw_string_ostream Into(Text);
  if (F && (Only.empty() || F->getName() == Only))
    F->print(Into);
  return Text;
}

void DiffPrinter::generateIRRepresentation(Any IR, StringRef,
                                           std::string &Text) {
  AroundLoop = nullptr;
  if (const auto *L = any_cast<const Loop *>(&IR)) {
    AroundLoop = (*L)->getHeader()->getParent();
    Text = textOf(AroundLoop);
  } else if (const auto *F = any_cast<const Function *>(&IR)) {
    Text = textOf(*F);
  } else if (const auto *Cycle = any_cast<const LazyCallGraph::SCC *>(&IR)) {
    for (const LazyCallGraph::Node &Member : **Cycle)
      Text += textOf(&Member.getFunction());
  } else if (Only.empty()) {
    raw_string_ostream(Text) << *any_cast<const Module *>(IR);
  } else {
    Text = textOf(any_cast<const Module *>(IR)->getFunction(Only));
  }
}

/// Ours go by their names for -opt, and LLVM's as its 'opt' knows them.
std::string DiffPrinter::nameOf(StringRef Class) const {
  const NamedPass *Named = passOfClass(Class);
  StringRef Known = Callbacks.getPassNameForClassName(Class);
  Class.consume_front("decaf::");
  std::string Name = (Known.empty() ? Class : Known).str();
  return Named && Named->Name != Name ? Name + " (" + Named->Name.str() + ")"
                                      : Name;
}

/// Each line of a diff starts with '-', '+' or, if it is unchanged, a space.
static bool isChange(StringRef Line) { return Line.front() != ' '; }

/// Whether a line has changed, or is near enough to one that has to be shown.
static bool isNearChange(ArrayRef<StringRef> Lines, size_t Number) {
  constexpr size_t Context = 3;
  size_t First = Number - std::min(Number, Context);
  return any_of(Lines.take_front(Number + Context + 1).drop_front(First),
                isChange);
}

/// Prints the changes with their context. After a gap, a line "@@ @NAME" says
/// which function follows.
static void printHunks(ArrayRef<StringRef> Lines, raw_ostream &OS) {
  StringRef Heading;
  bool HasSkipped = false;
  for (auto [Number, Line] : enumerate(Lines)) {
    if (Line.drop_front().starts_with("define "))
      Heading = Line.substr(Line.find('@')).split('(').first;
    if (!isNearChange(Lines, Number)) {
      HasSkipped = true;
      continue;
    }
    if (std::exchange(HasSkipped, false))
      OS << "@@ " << Heading << '\n';
    if (isChange(Line))
      OS.changeColor(Line.front() == '+' ? raw_ostream::GREEN
                                         : raw_ostream::RED);
    (OS << Line).resetColor() << '\n';
  }
}

void DiffPrinter::handleAfter(StringRef Class, std::string &Unit,
                              const std::string &Before,
                              const std::string &After, Any) {
  std::string Diff = diff(Before, After);
  SmallVector<StringRef> Lines;
  StringRef(Diff).split(Lines, '\n', /*MaxSplit=*/-1, /*KeepEmpty=*/false);
  if (none_of(Lines, isChange))
    return;
  OS.changeColor(raw_ostream::SAVEDCOLOR, /*Bold=*/true)
      << "*** IR Dump After " << nameOf(Class) << " on " << Unit << " ***";
  OS.resetColor() << '\n';
  printHunks(Lines, OS);
}

// LLVM calls this in place of handleAfter when a pass has deleted its unit.
void DiffPrinter::handleInvalidated(StringRef Class) {
  if (const Function *F = std::exchange(AroundLoop, nullptr);
      F && !BeforeStack.back().empty()) {
    std::string Unit = "a loop in function " + F->getName().str();
    handleAfter(Class, Unit, BeforeStack.back(), textOf(F), {});
  }
}
