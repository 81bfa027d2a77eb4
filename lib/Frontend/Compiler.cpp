// The only file that is built with exceptions.

#include "decaf/Frontend/Compiler.h"

#include "decaf/Basic/Diagnostic.h"
#include "decaf/Frontend/Frontend.h"
#include "decaf/Lex/Token.h"

using namespace decaf;

static std::unique_ptr<Compilation> open(const std::string &Filename) {
  FrontendOptions Options;
  Options.Language = Dialect::Sharif;
  Expected<Compilation> Source = Compilation::fromFile(Filename, Options);
  if (!Source)
    throw std::runtime_error(toString(Source.takeError()));
  return std::make_unique<Compilation>(std::move(*Source));
}

static void throwIfFailed(Compilation &Source) {
  if (std::optional<std::string> Message = Source.handoutError())
    throw std::runtime_error(*Message);
  if (!Source.diagnostics().hasErrors())
    return;
  // The handout's grammar allows an empty program.
  const Diagnostic &First = Source.diagnostics().firstError();
  if (First.Kind != Diag::EmptyFile)
    throw std::runtime_error(First.Message);
}

Compiler::Scanner::Scanner(const std::string &Filename)
    : Source(open(Filename)) {}

Compiler::Scanner::~Scanner() = default;

std::string Compiler::Scanner::NextToken() {
  Token T = Source->nextToken();
  throwIfFailed(*Source);
  StringRef Name = handoutName(T);
  if (T.is(Tok::Identifier) || Name.ends_with("_literal"))
    CV = T.Text;
  return Name.str();
}

Compiler::Parser::Parser(const std::string &Filename)
    : Source(open(Filename)) {}

Compiler::Parser::~Parser() = default;

void Compiler::Parser::Parse() {
  Source->parse();
  throwIfFailed(*Source);
}
