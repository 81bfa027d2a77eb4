#include "decaf/Frontend/Frontend.h"
#include "ChooseDialect.h"

#include "decaf/AST/Printer.h"
#include "decaf/Basic/DiagnosticPrinter.h"
#include "decaf/Basic/LargeStack.h"
#include "decaf/Basic/Text.h"
#include "decaf/IRGen/IRGen.h"
#include "decaf/Parse/Parse.h"
#include "decaf/Sema/Sema.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"

using namespace decaf;

struct Compilation::State {
  FrontendOptions Options;
  SourceManager Sources;
  DiagnosticEngine Diags{Sources};
  StringRef Text;
  std::unique_ptr<Lexer> Lex;
  ASTContext Ctx;
  Program Tree;
  std::optional<Token> OffendingToken;
  bool Parsed = false, Checked = false;
};

Compilation::Compilation(std::unique_ptr<State> Self) : Self(std::move(Self)) {}
Compilation::Compilation(Compilation &&) noexcept = default;
Compilation &Compilation::operator=(Compilation &&) noexcept = default;
Compilation::~Compilation() = default;

static Error unknownWarning(StringRef Option) {
  StringRef Name = Option;
  Name.consume_front("no-");
  Name.consume_front("error=");
  SmallVector<StringRef> Flags = {"all", "error"};
  for (const DiagInfo &Info : allDiagnostics())
    Flags.push_back(Info.Flag);
  std::string Message = "unknown warning option " + quoted("-W" + Option.str());
  if (StringRef Meant = nearestWord(Name, Flags); !Meant.empty())
    Message +=
        ("; did you mean '-W" + Option.drop_back(Name.size()) + Meant + "'?")
            .str();
  return llvm::createStringError(Message);
}

Expected<Compilation> Compilation::fromFile(StringRef Path,
                                            FrontendOptions Options) {
  Expected<std::string> Bytes = readSourceBytes(Path);
  if (!Bytes)
    return Bytes.takeError();
  return fromText(Path == "-" ? "<stdin>" : Path, std::move(*Bytes),
                  std::move(Options));
}

Expected<Compilation> Compilation::fromText(StringRef Name, std::string Text,
                                            FrontendOptions Options) {
  auto S = std::make_unique<State>();
  S->Options = std::move(Options);
  for (const std::string &Option : S->Options.WarningOptions)
    if (!S->Diags.applyWarningOption(Option))
      return unknownWarning(Option);
  if (S->Options.IgnoreWarnings)
    S->Diags.ignoreAllWarnings();

  for (const auto &[Path, Bytes] : S->Options.UnsavedFiles)
    S->Sources.substitute(Path, Bytes);
  S->Text = S->Sources.add(Name, std::move(Text), S->Diags);
  S->Tree.File = S->Sources.fileNames().front();
  if (!S->Options.Language)
    S->Options.Language = chooseDialect(Name, S->Text, S->Options.CourseMode);
  S->Lex =
      std::make_unique<Lexer>(S->Text, rulesOf(*S->Options.Language),
                              S->Sources, S->Diags, S->Options.IncludeFolders);
  return Compilation(std::move(S));
}

bool Compilation::parse() {
  State &S = *Self;
  if (!std::exchange(S.Parsed, true))
    runOnLargeStack([&] {
      S.OffendingToken = parseProgram(*S.Lex, S.Ctx, S.Diags, S.Tree);
      if (!S.Diags.hasErrors())
        return;
      repairProgram(*S.Lex, S.Ctx, S.Diags, S.Tree);
      suggestDialect(S.Diags, S.Lex->rules(), Stage::Parse);
    });
  return !S.Diags.hasFailed();
}

bool Compilation::check() {
  parse();
  State &S = *Self;
  const DialectRules &Rules = S.Lex->rules();
  if (!std::exchange(S.Checked, true) && !S.Diags.hasGivenUp())
    runOnLargeStack([&] {
      bool HasParsed = !S.Diags.hasErrors();
      checkProgram(S.Tree, Rules, S.Ctx, S.Diags,
                   S.Options.ForInterpreter && Rules.InterpreterDefersErrors);
      if (HasParsed && S.Diags.hasErrors())
        suggestDialect(S.Diags, Rules, Stage::Check);
    });
  return !S.Diags.hasFailed();
}

std::unique_ptr<llvm::Module>
Compilation::generateIR(llvm::LLVMContext &Context,
                        const IRGenOptions &Options) {
  if (Self->Options.ForInterpreter || !check())
    return nullptr;
  std::unique_ptr<llvm::Module> M;
  runOnLargeStack([&] {
    M = decaf::generateIR(Self->Tree, Self->Sources, Context, Options);
    if (llvm::verifyModule(*M, &llvm::errs()))
      llvm::report_fatal_error("decaf-llvm generated invalid IR");
  });
  return M;
}

void Compilation::printAST(raw_ostream &OS) const {
  runOnLargeStack([&] { decaf::printAST(Self->Tree, Self->Sources, OS); });
}

Dialect Compilation::dialect() const { return Self->Lex->rules().Id; }

std::vector<Message> Compilation::messages() const {
  std::vector<Message> Result;
  for (const Diagnostic *D : Self->Diags.sorted()) {
    Position At = Self->Sources.position(D->Range.Start);
    Result.push_back({D->IsError, infoOf(D->Kind).Code.str(), D->Message,
                      At.File.str(), At.Line, At.Column});
  }
  return Result;
}

void Compilation::printDiagnostics(raw_ostream &OS) const {
  decaf::printDiagnostics(Self->Diags, OS);
}

std::optional<std::string> Compilation::handoutError() const {
  if (!Self->OffendingToken)
    return std::nullopt;
  return handoutMessage(*Self->OffendingToken, Self->Sources);
}

Token Compilation::nextToken() {
  Token T = Self->Lex->next();
  if (T.IsMalformed && !Self->OffendingToken)
    Self->OffendingToken = T;
  return T;
}

std::vector<Token> Compilation::tokens() const {
  DiagnosticEngine Ignored(Self->Sources);
  return Self->Lex->readAgain(Ignored);
}

const Program &Compilation::program() const { return Self->Tree; }

DiagnosticEngine &Compilation::diagnostics() { return Self->Diags; }
