// The languages that the compiler accepts.

#ifndef DECAF_BASIC_DIALECT_H
#define DECAF_BASIC_DIALECT_H

#include <cstdint>

namespace decaf {

/// MIT is the edition of 2010.
enum class Dialect : uint8_t {
  MIT,
  Sharif,
  MiniC,
  SPL,
  MIT2019,
  MIT2024,
  MIT2025
};

} // namespace decaf

#endif // DECAF_BASIC_DIALECT_H
