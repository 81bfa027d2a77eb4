#include "decaf/Basic/CLibrary.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;
using enum CFunction::Trait;

static constexpr CFunction Functions[] = {
    {"printf", Prints},
    {"dprintf", Prints, 1},
    {"sprintf", Prints, 1},
    {"snprintf", Prints, 2},
    {"scanf", Scans},
    {"sscanf", Scans, 1},
    {"exit", Exits},
    {"_exit", Exits},
    {"_Exit", Exits},
    {"abort", Exits},
    {"setjmp", ReturnsTwice},
    {"_setjmp", ReturnsTwice},
    {"sigsetjmp", ReturnsTwice},
    {"__sigsetjmp", ReturnsTwice},
    {"getcontext", ReturnsTwice},
    {"vfork", ReturnsTwice},
    {"malloc", ReturnsPointer},
    {"calloc", ReturnsPointer},
    {"realloc", ReturnsPointer},
    {"mmap", ReturnsPointer},
    {"fopen", ReturnsPointer},
    {"fdopen", ReturnsPointer},
    {"popen", ReturnsPointer},
    {"tmpfile", ReturnsPointer},
    {"opendir", ReturnsPointer},
    {"fgets", ReturnsPointer},
    {"getenv", ReturnsPointer},
    {"memchr", ReturnsPointer},
    {"memcpy", ReturnsPointer},
    {"memmove", ReturnsPointer},
    {"memset", ReturnsPointer},
    {"strcat", ReturnsPointer},
    {"strchr", ReturnsPointer},
    {"strcpy", ReturnsPointer},
    {"strdup", ReturnsPointer},
    {"strerror", ReturnsPointer},
    {"strncpy", ReturnsPointer},
    {"strrchr", ReturnsPointer},
    {"strstr", ReturnsPointer},
    {"strtok", ReturnsPointer},
    {"abs"},
    {"atoi"},
    {"clock"},
    {"fflush"},
    {"getchar"},
    {"putchar"},
    {"puts"},
    {"rand"},
    {"random"},
    {"srand"},
    {"srandom"},
    {"strcmp"},
    {"strlen"},
#define SUPPORT_FUNCTION(Name) {#Name},
#include "support.def"
};

const CFunction *decaf::findCFunction(StringRef Name) {
  for (const CFunction &Function : Functions)
    if (Function.Name == Name)
      return &Function;
  return nullptr;
}

StringRef decaf::nearestCFunction(StringRef Typo) {
  // People remember the words of a name, and not how they are joined.
  auto Letters = [](StringRef Name) {
    std::string Result = Name.lower();
    llvm::erase_if(Result, std::not_fn(llvm::isAlpha));
    return Result;
  };
  for (const CFunction &Function : Functions)
    if (Function.Name != Typo && Letters(Function.Name) == Letters(Typo))
      return Function.Name;
  return nearestWord(
      Typo, llvm::map_to_vector(Functions, std::mem_fn(&CFunction::Name)));
}

bool decaf::isSupportFunction(StringRef Name) {
  static constexpr StringRef Names[] = {
#define SUPPORT_FUNCTION(Name) #Name,
#include "support.def"
  };
  return llvm::is_contained(Names, Name);
}

CResult decaf::resultOfCFunction(StringRef Name) {
  // Each list has a space before and after every name.
#include "CResults.inc"
  std::string Word = (" " + Name + " ").str();
  if (isSupportFunction(Name) || StringRef(ReturnInt).contains(Word))
    return CResult::Int;
  return StringRef(ReturnUnsigned).contains(Word) ? CResult::Unsigned
                                                  : CResult::Wide;
}
