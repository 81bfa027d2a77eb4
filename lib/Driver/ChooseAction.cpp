// Works out from the options and the files' names what to do, to what, and
// where the result goes.

#include "CommandLine.h"

#include "decaf/Basic/DialectRules.h"
#include "decaf/Lex/Token.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace decaf;
using llvm::createStringError;
using llvm::opt::Arg;
using llvm::opt::ArgList;
namespace path = llvm::sys::path;

namespace {

/// A kind of output.
struct Product {
  /// The value of --emit.
  StringRef Name;
  Action Does;
  StringRef Extension = "";
  bool IsText = true;
};

} // namespace

static constexpr Product Products[] = {
    {"tokens", Action::Tokens},
    {"ast", Action::AST},
    {"irgen", Action::IRGen},
    {"llvm", Action::LLVM, ".ll"},
    {"bc", Action::Bitcode, ".bc", false},
    {"asm", Action::Assembly, ".s"},
    {"obj", Action::Object, ".o", false},
    {"exe", Action::Executable, "", false},
    {"cfg", Action::CFG, ".dot"},
    // No extension implies this one: '-o x.html' alone names an executable.
    {"html", Action::HTML},
    {"lm", Action::MachineCode, ".Lm"},
    {"tpl", Action::MachineCode, ".tpl"},
};

static const Product &productNamed(StringRef Name) {
  return *llvm::find_if(Products, [&](auto &P) { return P.Name == Name; });
}

static const Product &productImpliedBy(StringRef Path) {
  for (const Product &P : Products)
    if (!P.Extension.empty() && Path.ends_with_insensitive(P.Extension))
      return P;
  return productNamed("exe");
}

static std::optional<MachineKind> machineOf(const Product &P) {
  if (P.Does != Action::MachineCode)
    return std::nullopt;
  return P.Name == "lm" ? MachineKind::Lm : MachineKind::TPL;
}

static bool isLinkInput(StringRef Path) {
  return Path.contains(".so.") ||
         llvm::is_contained({".c", ".o", ".a", ".so", ".s"},
                            path::extension(Path));
}

/// For 'decaf-llvm run x.dcf', as other tools would have it.
static std::string suggestOption(StringRef Word) {
  if (llvm::sys::fs::exists(Word))
    return "";
  if (Word == "build" || Word == "compile")
    return "; to " + Word.str() + " a program, give only its name";
  std::string Meant = nearestOption("--" + Word.str());
  return Meant.empty() ? "" : "; did you mean " + quoted(Meant) + "?";
}

/// Sorts the files into the program, link inputs, and Sharif's second file.
static Error readInputs(const ArgList &Args, Plan &P) {
  for (const Arg *A : Args.filtered(OPT_INPUT, OPT_l, OPT_L)) {
    StringRef Value = A->getValue();
    if (!A->getOption().matches(OPT_INPUT)) {
      // An empty name would make Clang take the next word for it.
      if (Value.empty() && A->getOption().matches(OPT_l))
        return createStringError("'-l' needs a value");
      if (!Value.empty())
        P.LinkInputs.push_back((A->getSpelling() + Value).str());
    } else if (isLinkInput(Value) &&
               (!P.Input.empty() || !Args.hasArg(OPT_lang))) {
      if (!llvm::sys::fs::is_regular_file(Value))
        return createStringError("cannot read " + quoted(Value) +
                                 ": there is no such file");
      // Clang would take a leading '-' for an option and '@' for a list of
      // them.
      P.LinkInputs.push_back((path::is_absolute(Value) ? "" : "./") +
                             Value.str());
    } else if (P.Input.empty()) {
      P.Input = Value;
    } else if (Value.ends_with_insensitive(".Lm") && !P.HandoutErrors) {
      P.HandoutErrors = true;
      P.Output = Value;
    } else {
      return createStringError("one program at a time: found both " +
                               quoted(P.Input) + " and " + quoted(Value) +
                               suggestOption(P.Input) + suggestOption(Value));
    }
  }
  if (!P.Input.empty())
    return Error::success();
  return createStringError(
      P.LinkInputs.empty() ? "no program given; --help shows how to give one"
                           : "no program given, only files to link with one; "
                             "if the first is the program, name its language, "
                             "as in --lang=minic");
}

/// The one option that says what to do, if there is one.
static Expected<const Arg *> findActionOption(const ArgList &Args) {
  const Arg *Found = nullptr;
  for (const Arg *A : Args.filtered(OPT_run, OPT_interpret, OPT_check, OPT_emit,
                                    OPT_S, OPT_c, OPT_target, OPT_fix)) {
    if (Found && Found->getOption().getID() != A->getOption().getID())
      return createStringError(quoted(Found->getAsString(Args)) + " and " +
                               quoted(A->getAsString(Args)) +
                               " ask for different things");
    Found = A;
  }
  return Found;
}

static std::string withExtension(StringRef Path, StringRef Extension) {
  llvm::SmallString<128> Result(Path == "-" ? "a" : Path);
  path::replace_extension(Result, Extension);
  return Result.str().str();
}

static Error planCourseStage(const Arg &Option, Plan &P) {
  if (Error E = choose<Action>(&Option,
                               {{"scan", Action::Scan},
                                {"scanner", Action::Scan},
                                {"parse", Action::Parse},
                                {"parser", Action::Parse},
                                {"inter", Action::Check},
                                {"lowir", Action::LLVM},
                                {"assembly", Action::Assembly},
                                {"codegen", Action::Assembly}},
                               P.Does))
    return E;
  P.IR.CourseErrors = true;
  P.SelfContained = P.Does == Action::Assembly;
  P.Frontend.CourseMode = true;
  return Error::success();
}

void Plan::settleForEdition(Dialect Language) {
  bool IsLater = rulesOf(Language).Imports;
  if (Frontend.CourseMode && Output.empty())
    Output = SelfContained && !IsLater ? withExtension(Input, ".s") : "-";
  if (Does == Action::Scan && IsLater)
    Does = Action::Tokens;
}

/// Wanted is the machine that the output is for, if the user named one.
static Error planMachine(std::optional<MachineKind> Wanted, Plan &P) {
  Dialect Language = P.Frontend.Language.value_or(Dialect::MIT);
  P.Does = Action::MachineCode;
  P.Machine = Wanted.value_or(Language == Dialect::SPL ? MachineKind::TPL
                                                       : MachineKind::Lm);
  bool IsLm = P.Machine == MachineKind::Lm;
  if (Language == (IsLm ? Dialect::Sharif : Dialect::SPL))
    return Error::success();
  return createStringError(
      (!Wanted ? "only Sharif Decaf and SPL have a virtual machine"
       : IsLm  ? "only Sharif Decaf compiles to .Lm"
               : "only SPL compiles to TPL") +
      (", and " + quoted(P.Input) + " is ") + rulesOf(Language).Title);
}

static Error planOutput(const ArgList &Args, const Arg *Option, Plan &P) {
  bool AsIR = Args.hasArg(OPT_emit_llvm);
  const Product *Chosen = &productImpliedBy(P.Output);
  if (Args.hasArg(OPT_emit)) {
    SmallVector<std::pair<StringRef, const Product *>> Kinds;
    for (const Product &Kind : Products)
      Kinds.emplace_back(Kind.Name, &Kind);
    if (Error E = choose<const Product *>(Option, Kinds, Chosen))
      return E;
  } else if (Args.hasArg(OPT_c)) {
    Chosen = &productNamed(AsIR ? "bc" : "obj");
  } else if (Args.hasArg(OPT_S) || (AsIR && Chosen->Does != Action::Bitcode)) {
    Chosen = &productNamed(AsIR ? "llvm" : "asm");
  }

  P.Does = Chosen->Does;
  if (P.Output.empty() && P.Does == Action::Executable)
    P.Output = "a.out";
  else if (P.Output.empty() && Chosen->IsText && !Args.hasArg(OPT_S))
    P.Output = "-";
  else if (P.Output.empty())
    P.Output = withExtension(path::filename(P.Input), Chosen->Extension);
  P.HandoutErrors =
      P.Does == Action::Tokens && P.Frontend.Language == Dialect::Sharif;
  if (std::optional<MachineKind> Machine = machineOf(*Chosen))
    return planMachine(Machine, P);
  return Error::success();
}

static Error planProgram(const ArgList &Args, const Arg *Option, Plan &P) {
  bool Runs = Args.hasArg(OPT_run);
  bool OnMachine = Args.hasArg(OPT_vm, OPT_trace, OPT_count);
  if (Option && !Runs && (OnMachine || P.HandoutErrors))
    return createStringError(quoted(Option->getAsString(Args)) +
                             " cannot go with a run on a virtual machine");
  if (P.HandoutErrors) {
    P.RunsOnMachine = true;
    return planMachine(MachineKind::Lm, P);
  }
  if (Args.hasArg(OPT_fix)) {
    P.Does = Action::Fix;
    return P.Output.empty() ? Error::success()
                            : createStringError("--fix changes the program in "
                                                "place, so -o has no use");
  }
  if (Args.hasArg(OPT_target))
    return planCourseStage(*Option, P);
  if (!OnMachine && !Args.hasArg(OPT_run, OPT_interpret, OPT_check))
    return planOutput(Args, Option, P);

  if (!P.Output.empty() && !Args.hasArg(OPT_check))
    return createStringError(
        "running a program writes no file, so -o has no use");
  P.RunsOnMachine = OnMachine;
  if (OnMachine)
    return planMachine(std::nullopt, P);
  P.Frontend.ForInterpreter = Args.hasArg(OPT_interpret);
  P.Does = Runs                        ? Action::JIT
           : P.Frontend.ForInterpreter ? Action::Interpret
                                       : Action::Check;
  return Error::success();
}

/// Whether a file that is named like IR holds a program of 2010, which may have
/// any name. No IR starts as such a program does.
static bool holdsProgram(StringRef Path) {
  // A pipe could not be read again.
  if (!llvm::sys::fs::is_regular_file(Path))
    return false;
  std::optional<Compilation> Source =
      expectedToOptional(Compilation::fromFile(Path));
  return Source && Source->nextToken().is(Tok::KwClass);
}

static Error planIRFile(const ArgList &Args, const Arg *Option, Plan &P) {
  P.ReadsIR = true;
  Error Failure = planProgram(Args, Option, P);
  bool Applies = P.Does == Action::Check ||
                 (P.Does >= Action::IRGen && P.Does <= Action::JIT &&
                  P.Does != Action::HTML);
  if (Applies && !Args.hasArg(OPT_target))
    return Failure;
  llvm::consumeError(std::move(Failure));
  return createStringError(quoted(P.Input) +
                           " is LLVM IR, which can be checked, optimized, run "
                           "or linked; for anything else, give the source");
}

static std::optional<Action> findQuestion(const ArgList &Args) {
  if (Args.hasArg(OPT_help))
    return Action::Help;
  if (Args.hasArg(OPT_version) || (Args.hasArg(OPT_v) && Args.size() == 1))
    return Action::Version;
  if (Args.hasArg(OPT_print_runtime))
    return Action::PrintRuntime;
  if (Args.hasArg(OPT_explain))
    return Action::Explain;
  return std::nullopt;
}

Error decaf::chooseAction(const ArgList &Args, Plan &P) {
  if (std::optional<Action> Question = findQuestion(Args)) {
    P.Does = *Question;
    P.Input = Args.getLastArgValue(OPT_explain);
    return Error::success();
  }
  if (Error E = readInputs(Args, P))
    return E;
  if (const Arg *Output = Args.getLastArg(OPT_o)) {
    if (P.HandoutErrors)
      return createStringError("found both -o and " + quoted(P.Output) +
                               " as the output");
    P.Output = Output->getValue();
    if (P.Output.empty())
      return createStringError("'-o' needs a value");
  }
  Expected<const Arg *> Option = findActionOption(Args);
  if (!Option)
    return Option.takeError();
  P.Strict = Args.hasArg(OPT_strict);
  if (P.Strict && !Args.hasArg(OPT_interpret))
    return createStringError("'--strict' goes with '--interpret' only");
  P.Trace = Args.hasArg(OPT_trace);
  P.Count = Args.hasArg(OPT_count);

  const Product &Given = productImpliedBy(P.Input);
  bool LooksLikeIR =
      Given.Does == Action::LLVM || Given.Does == Action::Bitcode;
  if (!P.Frontend.Language &&
      (Args.hasArg(OPT_lang) || (LooksLikeIR && !holdsProgram(P.Input))))
    return planIRFile(Args, *Option, P);
  std::optional<MachineKind> Machine = machineOf(Given);
  if (!Machine || P.Frontend.Language) {
    // Which edition of MIT Decaf it is, only the text can tell.
    if (!P.Frontend.Language && dialectForExtension(P.Input) != Dialect::MIT)
      P.Frontend.Language = dialectForExtension(P.Input);
    return planProgram(Args, *Option, P);
  }
  P.Machine = *Machine;
  P.Does = Args.hasArg(OPT_check) ? Action::CheckMachineFile
                                  : Action::RunMachineFile;
  bool Runs = *Option ? Args.hasArg(OPT_run, OPT_check)
                      : Args.hasArg(OPT_vm, OPT_trace, OPT_count);
  if (!Runs || !P.Output.empty())
    return createStringError(quoted(P.Input) +
                             " is code for a virtual machine; "
                             "use --run or --check");
  return Error::success();
}
