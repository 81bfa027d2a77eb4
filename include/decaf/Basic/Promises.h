// Which behaviour each course's handout specifies, where the handouts differ.
// decaf-llvm defines the unspecified behaviour too, but a portable program must
// not depend on that. --strict stops a program that does.

#ifndef DECAF_BASIC_PROMISES_H
#define DECAF_BASIC_PROMISES_H

#include "decaf/Basic/Dialect.h"

namespace decaf {

struct Promises {
  /// Variables start at zero.
  bool StartValues = true;
  /// A bad subscript is a run-time error.
  bool Bounds = true;
  /// Arguments are evaluated from left to right.
  bool ArgumentOrder = true;
  /// The target of an assignment is located before its value is evaluated.
  bool AssignmentOrder = false;
};

inline Promises promisesOf(Dialect D) {
  switch (D) {
  case Dialect::MIT:
  case Dialect::MIT2019:
  case Dialect::SPL:
    return {};
  case Dialect::MIT2024:
    return {.AssignmentOrder = true};
  case Dialect::MIT2025:
    return {.StartValues = false, .Bounds = false, .AssignmentOrder = true};
  case Dialect::Sharif:
    return {.StartValues = false};
  case Dialect::MiniC:
    break;
  }
  return {.StartValues = false, .Bounds = false, .ArgumentOrder = false};
}

} // namespace decaf

#endif // DECAF_BASIC_PROMISES_H
