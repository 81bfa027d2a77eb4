// --emit=html: the source, the IR and the assembly side by side, on one page.

#ifndef DECAF_BACKEND_PAGEWRITER_H
#define DECAF_BACKEND_PAGEWRITER_H

#include "decaf/Backend/Listing.h"
#include "decaf/Basic/SourceManager.h"
#include "decaf/Opt/Remark.h"

namespace decaf {

struct Page {
  const SourceManager &Sources;
  ArrayRef<Remark> Remarks;
  unsigned OptLevel;
  Listing Before, After, Assembly;
};

std::string renderPage(const Page &P);

} // namespace decaf

#endif // DECAF_BACKEND_PAGEWRITER_H
