// Splits a command line into options, and reads those that are plain settings.

#include "CommandLine.h"

#include "decaf/Basic/DialectRules.h"
#include "llvm/Pass.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/StringSaver.h"

using namespace decaf;
using llvm::opt::Arg;
using llvm::opt::ArgList;

/// Whether Words is a list that starts with the name of a pass.
static bool isPassWord(StringRef Words) {
  std::string Lower = Words.split(',').first.lower();
  StringRef Word = Lower;
  Word.consume_front("-");
  return Word == "all" || Word == "none" || findPass(Word);
}

/// The course writes '-opt cse cp' as well as '-opt cse,cp'. This joins such a
/// list, whose '-name' would pass for an option. Since 2019 it writes '-O' too,
/// which before any other word is Clang's.
static SmallVector<const char *> joinPassLists(ArrayRef<const char *> Arguments,
                                               llvm::StringSaver Saver) {
  SmallVector<const char *> Result;
  for (const char *Word : Arguments) {
    StringRef Option = Result.size() >= 2 ? Result.end()[-2] : "";
    if (!Result.empty() && StringRef(Result.back()) == "-O" &&
        isPassWord(Word)) {
      Result.back() = "-opt";
      Result.push_back(Word);
    } else if (StringRef(Word).starts_with("-O") && isPassWord(Word + 2))
      Result.append({"-opt", Word + 2});
    else if ((Option == "-opt" || Option == "--opt") && isPassWord(Word))
      Result.back() = Saver.save(Twine(Result.back()) + "," + Word).begin();
    else
      Result.push_back(Word);
  }
  return Result;
}

std::string decaf::nearestOption(StringRef Word) {
  for (unsigned Limit : {0, 1})
    for (unsigned Id = 1; Id <= optionTable().getNumOptions(); ++Id)
      if (StringRef Name = optionTable().getOption(Id).getPrefixedName();
          Name.starts_with("--") && Name.size() > 2 &&
          typoDistance(Word, Name, Limit) <= Limit)
        return Name.str();
  return "";
}

static Error unknownOption(StringRef Word) {
  // LLVM's search counts two swapped letters as two edits.
  std::string Nearest = nearestOption(Word);
  unsigned Distance =
      Nearest.empty() ? optionTable().findNearest(Word, Nearest) : 1;
  return llvm::createStringError(
      "unknown option " + quoted(Word) +
      (Distance <= 2 ? "; did you mean " + quoted(Nearest) + "?"
                     : "; --help lists the options"));
}

static Error readMessageSettings(const ArgList &Args, Plan &P) {
  P.Frontend.WarningOptions = Args.getAllArgValues(OPT_W);
  P.Frontend.IgnoreWarnings = Args.hasArg(OPT_w);
  P.Remarks = Args.hasArg(OPT_remarks);
  P.PrintChanged = Args.hasArg(OPT_print_changed, OPT_print_changed_in);
  P.Opt.Watched = Args.getLastArgValue(OPT_print_changed_in);
  P.TimeReport = Args.hasArg(OPT_time_report);
  P.ShowTree = Args.hasArg(OPT_debug);
  P.Verbose = Args.hasArg(OPT_v);
  if (Error E = choose<bool>(Args.getLastArg(OPT_diagnostics_format),
                             {{"text", false}, {"json", true}}, P.JSON))
    return E;
  return choose<std::optional<bool>>(
      Args.getLastArg(OPT_color),
      {{"auto", std::nullopt}, {"always", true}, {"never", false}}, P.Color);
}

static Error readOptimization(const ArgList &Args, Plan &P) {
  // Course mode optimizes only when asked.
  if (Args.hasArg(OPT_target))
    P.Opt.Level = 0;
  std::vector<std::string> Words;
  for (const Arg *List : Args.filtered(OPT_opt))
    for (StringRef Word : llvm::split(List->getValue(), ','))
      Words.push_back(Word.trim().str());
  if (!Words.empty()) {
    P.Opt.Level = Words.back() == "none" ? 0 : 3;
    if (Error E = PassSelection::parse(Words).moveInto(P.Opt.Passes))
      return E;
  }
  if (const Arg *List = Args.getLastArg(OPT_passes)) {
    if (!Words.empty())
      return llvm::createStringError(
          "'--passes' and '--opt' both choose passes; give only one");
    P.Opt.PassList = List->getValue();
    if (Error E = checkPassList(List->getValue()))
      return E;
  }
  return choose<unsigned>(Args.getLastArg(OPT_O),
                          {{"0", 0}, {"1", 1}, {"2", 2}, {"3", 3}, {"", 1}},
                          P.Opt.Level);
}

static Error passOptionsToLLVM(const ArgList &Args) {
  llvm::opt::ArgStringList Words = {"decaf-llvm"};
  Args.AddAllArgValues(Words, OPT_mllvm);
  std::string Problem;
  llvm::raw_string_ostream OS(Problem);
  if (Words.size() == 1 ||
      llvm::cl::ParseCommandLineOptions(Words.size(), Words.data(), "", &OS))
    return Error::success();
  StringRef First = StringRef(Problem).split('\n').first.split("  Try:").first;
  First.consume_front("decaf-llvm: ");
  return llvm::createStringError("LLVM refuses an option given with -mllvm" +
                                 Twine(First.empty() ? "" : ": ") +
                                 printable(First));
}

static Error readCodeSettings(const ArgList &Args, Plan &P) {
  if (Error E = passOptionsToLLVM(Args))
    return E;
  P.TimeReport |= llvm::TimePassesIsEnabled;
  P.Frontend.IncludeFolders = Args.getAllArgValues(OPT_I);
  llvm::erase(P.Frontend.IncludeFolders, "");
  P.CPU = Args.getLastArgValue(OPT_march);
  if (Args.hasArg(OPT_g))
    P.IR.Debug = DebugLevel::Full;
  else if (P.Remarks)
    P.IR.Debug = DebugLevel::Locations;

  SmallVector<std::pair<StringRef, std::optional<Dialect>>> Languages;
  for (const DialectRules &Rules : allDialects())
    Languages.emplace_back(Rules.Flag, Rules.Id);
  Languages.emplace_back("mit2010", Dialect::MIT);
  Languages.emplace_back("llvm", std::nullopt);
  if (Error E = choose<std::optional<Dialect>>(Args.getLastArg(OPT_lang),
                                               Languages, P.Frontend.Language))
    return E;
  return readOptimization(Args, P);
}

Error decaf::parseCommandLine(ArrayRef<const char *> Arguments, Plan &P) {
  llvm::BumpPtrAllocator Arena;
  SmallVector<const char *> Words = joinPassLists(Arguments, Arena);
  unsigned MissingAt = 0, MissingCount = 0;
  llvm::opt::InputArgList Args =
      optionTable().ParseArgs(Words, MissingAt, MissingCount);

  if (Error E = readMessageSettings(Args, P))
    return E;
  if (const Arg *Unknown = Args.getLastArg(OPT_UNKNOWN))
    return unknownOption(Unknown->getSpelling());
  if (MissingCount)
    return llvm::createStringError(quoted(Words[MissingAt]) + " needs a value");
  if (Error E = readCodeSettings(Args, P))
    return E;
  if (Error E = chooseAction(Args, P))
    return E;
  bool RunsPasses = P.Does >= Action::LLVM && P.Does <= Action::JIT;
  if (P.Opt.PassList && !RunsPasses && P.Does > Action::Explain)
    return llvm::createStringError(
        "'--passes' has no use here, since no pass would run; it goes with "
        "'--emit=llvm', '--run' and native code");
  return Error::success();
}
