// All that we must spell or do differently from LLVM 19 to LLVM 22. The
// templates spare this header those of LLVM's, which are slow to compile.

#ifndef DECAF_BASIC_LLVMVERSIONS_H
#define DECAF_BASIC_LLVMVERSIONS_H

#include "llvm/ADT/ScopeExit.h"
#include "llvm/Config/llvm-config.h"

#include <string>

// These were parts of other headers.
#ifdef DECAF_USES_JIT
#if __has_include("llvm/ExecutionEngine/Orc/AbsoluteSymbols.h")
#include "llvm/ExecutionEngine/Orc/AbsoluteSymbols.h"
#endif
#if __has_include("llvm/ExecutionEngine/Orc/SelfExecutorProcessControl.h")
#include "llvm/ExecutionEngine/Orc/SelfExecutorProcessControl.h"
#endif
#endif

// What TableGen writes for options, and the arguments of their table.
#if LLVM_VERSION_MAJOR >= 20
#define DECAF_OPTION_TABLES(Options)                                           \
  OptionStrTable, OptionPrefixesTable, Options
#else
#define DECAF_OPTION_TABLES(Options) Options
#define DECAF_OPTION_PREFIX(Name, ...)                                         \
  static constexpr llvm::StringLiteral Name##Words[] = __VA_ARGS__;            \
  static constexpr llvm::ArrayRef Name(Name##Words, std::size(Name##Words) - 1);
#endif

namespace llvm {
class APInt;
class Value;
} // namespace llvm

namespace decaf {

template <typename Callable> auto onScopeExit(Callable Action) {
#if LLVM_VERSION_MAJOR >= 22
  return llvm::scope_exit(std::move(Action));
#else
  return llvm::make_scope_exit(std::move(Action));
#endif
}

/// For a function that took a string before the version Since.
template <int Since, typename Triple> auto tripleSince(const Triple &T) {
  if constexpr (LLVM_VERSION_MAJOR >= Since)
    return T;
  else
    return T.str();
}

template <typename ICmpInst> bool hasSameSign(const ICmpInst &Compare) {
  if constexpr (requires { Compare.hasSameSign(); })
    return Compare.hasSameSign();
  else
    return false;
}

template <typename SCEVExpander, typename ScalarEvolution>
SCEVExpander makeExpander(ScalarEvolution &SE, const char *Name) {
  if constexpr (requires { SCEVExpander(SE, Name); })
    return SCEVExpander(SE, Name);
  else
    return SCEVExpander(SE, SE.getDataLayout(), Name);
}

/// One that does not ask for profile counts.
template <typename TailCallElimPass> TailCallElimPass makeTailCallPass() {
  if constexpr (requires { TailCallElimPass(false); })
    return TailCallElimPass(/*UpdateFunctionEntryCount=*/false);
  else
    return TailCallElimPass();
}

#if LLVM_VERSION_MAJOR < 20
template <typename Value> auto getLoadStoreType(const Value *Access) {
  return getLoadStoreType(
      static_cast<llvm::Value *>(const_cast<Value *>(Access)));
}
#endif

} // namespace decaf

#endif // DECAF_BASIC_LLVMVERSIONS_H
