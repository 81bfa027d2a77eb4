// The languages that the compiler accepts.

#ifndef DECAF_BASIC_DIALECT_H
#define DECAF_BASIC_DIALECT_H

#include <cstdint>

namespace decaf {

enum class Dialect : uint8_t { MIT, Sharif, MiniC, SPL };

} // namespace decaf

#endif // DECAF_BASIC_DIALECT_H
