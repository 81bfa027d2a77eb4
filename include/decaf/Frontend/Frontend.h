// The public library: source in; diagnostics, a checked tree or LLVM IR out.

#ifndef DECAF_FRONTEND_FRONTEND_H
#define DECAF_FRONTEND_FRONTEND_H

#include "decaf/Basic/Dialect.h"
#include "decaf/IRGen/Options.h"
#include "llvm/Support/Error.h"

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace llvm {
class LLVMContext;
class Module;
} // namespace llvm

namespace decaf {

class DiagnosticEngine;
struct Program;
struct Token;

struct FrontendOptions {
  /// Without this, the file's extension decides, and for MIT Decaf its first
  /// token.
  std::optional<Dialect> Language;
  std::vector<std::string> IncludeFolders;
  /// What follows -W on the command line: "all", "error", "no-format".
  std::vector<std::string> WarningOptions;
  bool IgnoreWarnings = false;
  /// Leaves in the tree the errors that the dialect's interpreter reports only
  /// on reaching them. Such a tree cannot become IR.
  bool ForInterpreter = false;
  /// For the MIT course's graders: only 'import' implies a later edition.
  bool CourseMode = false;
  /// By path, the bytes to include in place of what a file holds.
  std::map<std::string, std::string> UnsavedFiles = {};
};

/// An error or a warning. Lines and columns count from 1.
struct Message {
  bool IsError;
  std::string Code, Text, File;
  unsigned Line, Column;
};

/// One program on its way through the front end.
class Compilation {
public:
  /// Both fail only for an unreadable file or an unknown warning option. What
  /// is wrong with the program itself comes out as diagnostics.
  static llvm::Expected<Compilation> fromFile(llvm::StringRef Path,
                                              FrontendOptions Options = {});
  static llvm::Expected<Compilation> fromText(llvm::StringRef Name,
                                              std::string Text,
                                              FrontendOptions Options = {});

  Compilation(Compilation &&) noexcept;
  Compilation &operator=(Compilation &&) noexcept;
  ~Compilation();

  /// Each runs its stage and any before it, once, and returns whether the
  /// program has passed so far.
  bool parse();
  bool check();

  /// Returns a verified module, or null if the program does not pass check().
  std::unique_ptr<llvm::Module> generateIR(llvm::LLVMContext &Context,
                                           const IRGenOptions &Options = {});
  /// Prints the tree as far as the stages so far have built it.
  void printAST(llvm::raw_ostream &OS) const;

  Dialect dialect() const;
  /// In the order of the source.
  std::vector<Message> messages() const;
  /// As the command line shows them.
  void printDiagnostics(llvm::raw_ostream &OS) const;
  /// The first lexical or syntax error as the Sharif handout words it.
  std::optional<std::string> handoutError() const;

  // The types of the rest are declared in headers that are not installed, and
  // may change from release to release.

  /// Takes the next token, in place of parsing.
  Token nextToken();
  /// All the tokens, whatever has been parsed, with no errors reported.
  std::vector<Token> tokens() const;
  const Program &program() const;
  DiagnosticEngine &diagnostics();

private:
  struct State;
  explicit Compilation(std::unique_ptr<State> Self);
  std::unique_ptr<State> Self;
};

} // namespace decaf

#endif // DECAF_FRONTEND_FRONTEND_H
