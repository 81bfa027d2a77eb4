// What the optimizer has to say about one place in the source.

#ifndef DECAF_OPT_REMARK_H
#define DECAF_OPT_REMARK_H

#include <string>

namespace decaf {

struct Remark {
  /// In its printable form.
  std::string File;
  unsigned Line = 0, Column = 0;
  std::string Text;
};

} // namespace decaf

#endif // DECAF_OPT_REMARK_H
