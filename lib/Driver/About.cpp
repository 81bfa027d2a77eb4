// --help, --version and --print-runtime.

#include "Actions.h"
#include "OptionTable.h"

#include "decaf/Backend/RuntimeFiles.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Option/Option.h"
#include "llvm/Support/Format.h"

using namespace decaf;

// The table's own printer sorts the groups by name and pads them widely.
static void printGroup(OptionId Group, raw_ostream &OS) {
  const llvm::opt::OptTable &Table = optionTable();
  OS << '\n' << Table.getOptionHelpText(Group) << ":\n";
  for (unsigned Id = 1; Id <= Table.getNumOptions(); ++Id) {
    if (Table.getOptionGroupID(Id) != Group)
      continue;
    std::string Usage = Table.getOption(Id).getPrefixedName().str();
    if (Table.getOptionKind(Id) == llvm::opt::Option::JoinedOrSeparateClass)
      Usage += ' ';
    if (const char *Value = Table.getOptionMetaVar(Id))
      Usage += Value;
    constexpr unsigned UsageWidth = 16;
    OS << "  " << llvm::left_justify(Usage, UsageWidth) << "  "
       << Table.getOptionHelpText(Id) << '\n';
  }
}

Outcome decaf::printHelp(const Invocation &Call) {
  Call.Out
      << "usage: decaf-llvm [options] PROGRAM [FILE.c FILE.o FILE.a ...]\n\n"
         "Compiles and runs MIT Decaf from 2010 to today (.dcf), Sharif Decaf "
         "(.L),\n"
         "MiniC (.mc) and SPL (.spl), and LLVM IR (.ll, .bc).\n";
  for (OptionId Group : {OPT_Actions, OPT_Code, OPT_Messages, OPT_Machines,
                         OPT_Course, OPT_About})
    printGroup(Group, Call.Out);
  Call.Out << R"(
Examples:
  decaf-llvm --run sort.dcf              run a program
  decaf-llvm -O3 sort.dcf -o sort        build an executable
  decaf-llvm --emit=irgen sort.dcf       read its LLVM IR
  decaf-llvm program.L output.Lm         compile for the Sharif machine, and run
  decaf-llvm --explain E0201             learn about an error
)";
  return Success;
}

Outcome decaf::printVersion(const Invocation &Call) {
  Call.Out << "decaf-llvm " DECAF_VERSION " (LLVM " LLVM_VERSION_STRING ")\n";
  return Success;
}

Outcome decaf::printRuntime(const Invocation &Call) {
  Expected<std::string> Path = findRuntimeFile(RuntimeArchive);
  if (!Path)
    return Path.takeError();
  Call.Out << *Path << '\n';
  return Success;
}
