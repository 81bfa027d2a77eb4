// The two halves of reading a command line: settings, and the choice of action.

#ifndef DECAF_LIB_DRIVER_COMMANDLINE_H
#define DECAF_LIB_DRIVER_COMMANDLINE_H

#include "OptionTable.h"
#include "Plan.h"
#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Option/ArgList.h"

namespace decaf {

/// Settles the action, the inputs and the output.
Error chooseAction(const llvm::opt::ArgList &Args, Plan &P);

/// The long option that Word is, or is a typo for; empty if there is none.
std::string nearestOption(StringRef Word);

template <typename T> using Choices = ArrayRef<std::pair<StringRef, T>>;

/// Sets Result from an option whose value is one of a few words, in any letter
/// case. Does nothing if the option is absent.
template <typename T, typename Into>
Error choose(const llvm::opt::Arg *Option, Choices<T> Known, Into &Result) {
  if (!Option)
    return Error::success();
  StringRef Value = Option->getValue();
  SmallVector<StringRef> Words;
  for (const auto &[Word, Meaning] : Known) {
    if (Word.equals_insensitive(Value)) {
      Result = Meaning;
      return Error::success();
    }
    if (!Word.empty())
      Words.push_back(Word);
  }
  std::string Guess = didYouMean(Value, Words);
  return llvm::createStringError(
      "unknown value " + quoted(Value) + " for " +
      Option->getSpelling().rtrim('=') +
      (Guess.empty() ? "; the values are " + llvm::join(Words, ", ") : Guess));
}

} // namespace decaf

#endif // DECAF_LIB_DRIVER_COMMANDLINE_H
