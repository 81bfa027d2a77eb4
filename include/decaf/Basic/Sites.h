// Source locations in the form that the runtime reports (DecafSite), for the
// interpreter and the virtual machines, which call the runtime directly.

#ifndef DECAF_BASIC_SITES_H
#define DECAF_BASIC_SITES_H

#include "decaf/Basic/SourceManager.h"
#include "decaf_runtime.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/StringSaver.h"

namespace decaf {

class SiteTable {
public:
  explicit SiteTable(const SourceManager &Sources) : Sources(Sources) {}

  /// The result lives as long as the table.
  const DecafSite *at(SourceLoc Loc, StringRef Function,
                      StringRef Subject = "") {
    const DecafSite *&Known = Sites[{Loc.getPointer(), Subject}];
    if (!Known) {
      llvm::StringSaver Saver(Arena);
      Position At = Sources.position(Loc);
      Known = new (Arena) DecafSite{Saver.save(At.File).begin(),
                                    static_cast<int32_t>(At.Line),
                                    static_cast<int32_t>(At.Column),
                                    Saver.save(Function).begin(),
                                    Saver.save(Subject).begin(),
                                    /*IndexIsUnsigned=*/0};
    }
    return Known;
  }

private:
  const SourceManager &Sources;
  llvm::BumpPtrAllocator Arena;
  llvm::DenseMap<std::pair<const char *, StringRef>, const DecafSite *> Sites;
};

} // namespace decaf

#endif // DECAF_BASIC_SITES_H
