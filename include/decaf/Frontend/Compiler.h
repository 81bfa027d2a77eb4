// The Scanner and Parser classes that the Sharif handout asks for, over the
// real front end. The names are the handout's.
//
// Both throw std::runtime_error: "Invalid Token at line 1 = @", "Unexpected
// Token at line 1 = int_literal", or why a file cannot be read.

#ifndef DECAF_FRONTEND_COMPILER_H
#define DECAF_FRONTEND_COMPILER_H

#include <memory>
#include <stdexcept>
#include <string>

namespace decaf {
class Compilation;
} // namespace decaf

// NOLINTBEGIN(readability-identifier-naming)
namespace Compiler {

class Scanner {
public:
  explicit Scanner(const std::string &Filename);
  ~Scanner();

  /// Returns "id", "int_literal", "float_literal", "bool_literal",
  /// "char_literal", any other token's own text, or "EOF" after the last.
  std::string NextToken();

  /// The text of the last name or literal, as it stands in the source.
  std::string CV;

private:
  std::unique_ptr<decaf::Compilation> Source;
};

class Parser {
public:
  explicit Parser(const std::string &Filename);
  ~Parser();

  /// Checks the syntax of the whole program.
  void Parse();

private:
  std::unique_ptr<decaf::Compilation> Source;
};

} // namespace Compiler
// NOLINTEND(readability-identifier-naming)

#endif // DECAF_FRONTEND_COMPILER_H
