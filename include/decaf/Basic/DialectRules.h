// What the shared lexer, parser and Sema need to know about a dialect, as one
// row of a table.

#ifndef DECAF_BASIC_DIALECTRULES_H
#define DECAF_BASIC_DIALECTRULES_H

#include "decaf/Basic/Dialect.h"
#include "decaf/Basic/LLVM.h"

#include <array>

namespace decaf {

/// What may end the header of a 'for' loop. Each allows more than the last.
enum class LoopUpdate : uint8_t { Compound, Assignment, AssignmentOrCall };

struct DialectRules {
  Dialect Id;
  /// The value of --lang.
  StringRef Flag;
  /// The language's name in messages.
  StringRef Title;
  std::array<StringRef, 2> Extensions;
  /// The handout's words for a function and for the boolean type.
  StringRef FunctionWord = "function";
  StringRef BoolWord = "boolean";
  /// Completes the help "a program prints with ...".
  StringRef HowToPrint = "";

  // Lexical rules.
  /// The characters that may follow a backslash.
  StringRef Escapes = "";
  /// The quotes that need a backslash inside any literal.
  StringRef EscapedQuotes = "";
  bool AnyByteInLiterals = false;
  bool BlockComments = false;
  bool Includes = false;
  bool LeadingUnderscore = true;

  // Syntax.
  /// How many dimensions an array may have.
  unsigned MaxRank = 0;
  bool LocalArrays = false;
  /// Whether declarations come before all statements of their block.
  bool DeclarationsFirst = false;
  /// Whether variables may have initializers, and be 'const'.
  bool Initializers = false;
  LoopUpdate ForUpdate = LoopUpdate::Assignment;

  // Semantics.
  /// The two ways to call C.
  bool Callouts = false, Imports = false;
  /// Whether 'int' has 64 bits, and so is the tree's Long.
  bool WideInt = false;
  /// Whether 'long' exists beside 'int'.
  bool LongType = false;
  /// Whether C sees the elements of a boolean array as ints.
  bool WideBoolElements = false;
  /// The exit status for a function that ends without its result.
  int NoResultStatus = 254;
  /// Without a char type, a character literal is an int.
  bool CharType = false;
  bool FloatType = false;
  /// Whether uint exists, and int, uint and char convert as in C.
  bool IntegerConversions = false;
  bool ArrayAssignment = false;
  bool CharArraysAreStrings = false;
  bool MainIsVoid = false;
  /// Whether ending without a result fails only where the caller uses it.
  bool ResultIsOptional = false;
  bool BoolEquality = true;
  bool WritesBoolAsInt = false;
  /// Whether the interpreter reports a type error only on reaching it.
  bool InterpreterDefersErrors = false;

  bool isMIT() const { return Callouts || Imports; }
};

ArrayRef<DialectRules> allDialects();
const DialectRules &rulesOf(Dialect D);

/// The dialect that Path's extension stands for, in any letter case.
std::optional<Dialect> dialectForExtension(StringRef Path);

} // namespace decaf

#endif // DECAF_BASIC_DIALECTRULES_H
