#include "OptionTable.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/Option/Option.h"

using namespace decaf;
using namespace llvm::opt;

#define PREFIX(...) DECAF_OPTION_PREFIX(__VA_ARGS__)
#define OPTTABLE_STR_TABLE_CODE
#define OPTTABLE_PREFIXES_TABLE_CODE
#include "Options.inc"
#undef PREFIX
#undef OPTTABLE_STR_TABLE_CODE
#undef OPTTABLE_PREFIXES_TABLE_CODE

static constexpr OptTable::Info Options[] = {
#define OPTION(...) LLVM_CONSTRUCT_OPT_INFO(__VA_ARGS__),
#include "Options.inc"
#undef OPTION
};

const OptTable &decaf::optionTable() {
  struct Table : GenericOptTable {
    Table() : GenericOptTable(DECAF_OPTION_TABLES(Options)) {
      setDashDashParsing(true);
    }
  };
  static const Table TheTable;
  return TheTable;
}
