// How large a program may be. docs/limits.md lists these for users.

#ifndef DECAF_BASIC_LIMITS_H
#define DECAF_BASIC_LIMITS_H

#include <cstdint>

namespace decaf::limits {

/// Bytes of source, with all included files.
constexpr uint64_t SourceSize = uint64_t{64} << 20;
/// Blocks within blocks; and, apart from those, brackets, calls and unary
/// operators within each other.
constexpr unsigned Nesting = 50'000;
/// The height of an expression's tree, to which each operator of a chain such
/// as a + b + c adds one.
constexpr unsigned ExpressionHeight = 100'000;
constexpr unsigned ArrayRank = 1'000;
constexpr unsigned IncludeDepth = 200;
/// Bytes in one array, and in all global arrays together.
constexpr uint64_t ArrayBytes = uint64_t{8} << 30;
/// Errors shown; and, apart from those, warnings.
constexpr unsigned Diagnostics = 100;

} // namespace decaf::limits

#endif // DECAF_BASIC_LIMITS_H
