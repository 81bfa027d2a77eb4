// The check intrinsics as ordinary functions. The compiler lowers every one,
// but with these the IR from --emit=irgen or the Frontend library links too.

#include "internal.h"

void decaf_check_bounds(int32_t Index, int32_t Length,
                        const DecafSite *Site) __asm__("decaf.check.bounds");
void decaf_check_divisor(int32_t Divisor,
                         const DecafSite *Site) __asm__("decaf.check.divisor");
void decaf_check_bounds64(
    int64_t Index, int64_t Length,
    const DecafSite *Site) __asm__("decaf.check.bounds64");
void decaf_check_divisor64(int64_t Divisor, const DecafSite *Site) __asm__(
    "decaf.check.divisor64");
void decaf_check_result(int32_t Returned,
                        const DecafSite *Site) __asm__("decaf.check.result");

void decaf_check_bounds(int32_t Index, int32_t Length, const DecafSite *Site) {
  if ((uint32_t)Index >= (uint32_t)Length)
    decaf_fail_bounds(Index, Length, Site);
}

void decaf_check_divisor(int32_t Divisor, const DecafSite *Site) {
  if (!Divisor)
    decaf_fail_divisor(Site);
}

void decaf_check_bounds64(int64_t Index, int64_t Length,
                          const DecafSite *Site) {
  if ((uint64_t)Index >= (uint64_t)Length)
    decaf_fail_bounds64(Index, Length, Site);
}

void decaf_check_divisor64(int64_t Divisor, const DecafSite *Site) {
  decaf_check_divisor(Divisor != 0, Site);
}

void decaf_check_result(int32_t Returned, const DecafSite *Site) {
  if (!Returned)
    decaf_fail_result(Site);
}
