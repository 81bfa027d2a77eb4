// -opt: which of the optimizations in Passes.def may run.

#include "decaf/Opt/Pipeline.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;

ArrayRef<NamedPass> decaf::namedPasses() {
  static constexpr NamedPass Table[] = {
#define PASS(Name, Classes) {Name, Classes},
#include "decaf/Opt/Passes.def"
  };
  return Table;
}

const NamedPass *decaf::findPass(StringRef Word) {
#define ALIAS(Other, Name)                                                     \
  if (Word.equals_insensitive(Other))                                          \
    Word = Name;
#include "decaf/Opt/Passes.def"
  for (const NamedPass &Pass : namedPasses())
    if (Pass.Name.equals_insensitive(Word))
      return &Pass;
  return nullptr;
}

const NamedPass *decaf::passOfClass(StringRef Class) {
  Class.consume_front("decaf::");
  for (const NamedPass &Pass : namedPasses())
    if (llvm::is_contained(llvm::split(Pass.Classes, ' '), Class))
      return &Pass;
  return nullptr;
}

Expected<PassSelection> PassSelection::parse(ArrayRef<std::string> Words) {
  auto Names =
      llvm::map_to_vector(namedPasses(), std::mem_fn(&NamedPass::Name));
  PassSelection Result;
  auto SetAll = [&](bool On) {
    Result.Allowed.assign(Names.size(), On);
    // This one builds SSA form, without which no other finds much to do.
    Result.Allowed[llvm::find(Names, "regalloc") - Names.begin()] = true;
  };
  // A list that starts by dropping a pass drops it from all of them.
  SetAll(!Words.empty() && StringRef(Words.front()).starts_with("-"));
  for (StringRef Word : Words) {
    bool On = !Word.consume_front("-");
    const NamedPass *Found = findPass(Word);
    if (Word.equals_insensitive("all"))
      SetAll(On);
    else if (Word.equals_insensitive("none"))
      SetAll(!On);
    else if (Found)
      Result.Allowed[Found - namedPasses().begin()] = On;
    else
      return llvm::createStringError(
          "unknown optimization " + quoted(Word) + didYouMean(Word, Names) +
          "\nthe optimizations are: all, " + llvm::join(Names, ", "));
  }
  return Result;
}

bool PassSelection::allows(StringRef Class) const {
  // This is asked before each run of each pass, so the usual case is quick.
  if (!llvm::is_contained(Allowed, false))
    return true;
  const NamedPass *Pass = passOfClass(Class);
  return !Pass || Allowed[Pass - namedPasses().begin()];
}
