#include "PassList.h"
#include "Analysis/RecursionCost.h"
#include "Passes.h"

#include "decaf/Basic/Text.h"
#include "decaf/Opt/Pipeline.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Passes/PassBuilder.h"

using namespace llvm;
using namespace decaf;

/// Calls Visit with the name of each of our passes, and with the pass.
template <typename Visitor> static void forEachPass(Visitor Visit) {
  // The optimizations, most of which -opt can name too.
  Visit("checks", RemoveChecks());
  Visit("elements", HoistElements());
  Visit("version", VersionLoops());
  Visit("split", SplitLoops());
  Visit("runs", ParallelRuns());
  Visit("prepare-nests", PrepareNests());
  Visit("nests", OptimizeNests());
  Visit("divide", InvariantDivision());
  Visit("lanes", RunInLanes());
  Visit("selects", MakeSelects());
  Visit("ranges", UseRanges());
  Visit("globals", PromoteGlobals());
  Visit("recursion", UnfoldRecursion(RecursionCost::sizeLimitAt(/*Level=*/2)));
  Visit("printf", DirectPrintf());
  Visit("advise-sweeps", AdviseSweeps());
  Visit("hugepages", HugePages());

  // The passes that prepare for those, or clean up after them.
  Visit("constant-globals", ConstantGlobals());
  Visit("lower-checks", LowerChecks());
  Visit("widen-subscripts", WidenSubscripts());
  Visit("certify-loops", CertifyLoops());
  Visit("check-accesses", CheckAccesses());
  Visit("keep-frames-small", KeepFramesSmall());
  Visit("limit-inlining", LimitInlining());
  Visit("limit-variables", LimitVariables());
  Visit("outline", Outline());
  Visit("forget-effects", ForgetEffects());
  Visit("keep-data-near", KeepDataNear());
  Visit("keep-zeros-out", KeepZerosOut());

  // The printers of analyses.
  Visit("print<ranges>", PrintRanges());
  Visit("print<intervals>", PrintIntervals());
  Visit("print<nests>", PrintNests());
  Visit("print<dependences>", PrintDependences());
  Visit("print<vectorizable>", PrintVectorizable());
}

template <typename Pass>
constexpr bool RunsOnFunctions = requires(
    Pass P, Function &F, FunctionAnalysisManager &AM) { P.run(F, AM); };

/// Adds the pass of ours that has this name, if there is one for this manager,
/// and returns whether there is. Inside is what follows the name in brackets,
/// which none of our passes takes.
template <typename Manager>
static bool addOwnPass(StringRef Wanted, Manager &Passes,
                       ArrayRef<PassBuilder::PipelineElement> Inside) {
  if (const NamedPass *Named = findPass(Wanted))
    Wanted = Named->Name;
  bool IsAdded = false;
  forEachPass([&]<typename Pass>(StringRef Name, Pass Own) {
    constexpr bool IsModuleManager = std::is_same_v<Manager, ModulePassManager>;
    if (Name != Wanted || !Inside.empty())
      return;
    if constexpr (IsModuleManager && RunsOnFunctions<Pass>)
      Passes.addPass(createModuleToFunctionPassAdaptor(std::move(Own)));
    else if constexpr (IsModuleManager || RunsOnFunctions<Pass>)
      Passes.addPass(std::move(Own));
    else
      return;
    IsAdded = true;
  });
  return IsAdded;
}

/// Splits List at the commas that are outside all brackets.
static SmallVector<StringRef> splitList(StringRef List) {
  SmallVector<StringRef> Items;
  size_t Start = 0;
  int Depth = 0;
  for (auto [Position, C] : enumerate(List)) {
    if (C == '(' || C == '<') {
      ++Depth;
    } else if (C == ')' || C == '>') {
      --Depth;
    } else if (C == ',' && Depth == 0) {
      Items.push_back(List.slice(Start, Position).trim());
      Start = Position + 1;
    }
  }
  Items.push_back(List.substr(Start).trim());
  return Items;
}

/// Rewords LLVM's complaint about one item of the list.
static Error explainFailure(StringRef Item, Error FromLLVM) {
  SmallVector<StringRef> Names;
  forEachPass([&](StringRef Name, const auto &) { Names.push_back(Name); });
  std::string Reason = toString(std::move(FromLLVM));
  if (!StringRef(Reason).starts_with("unknown pass name"))
    return createStringError("cannot read " + quoted(Item) +
                             " in --passes: " + printable(Reason));
  return createStringError(
      "unknown pass " + quoted(Item) + didYouMean(Item, Names) +
      "\nthe passes are LLVM's, as 'opt --print-passes' lists them, and: " +
      join(Names, ", "));
}

Expected<ModulePassManager> decaf::parsePassList(PassBuilder &Builder,
                                                 StringRef List) {
  Builder.registerPipelineParsingCallback(addOwnPass<ModulePassManager>);
  Builder.registerPipelineParsingCallback(addOwnPass<FunctionPassManager>);
  ModulePassManager Passes;
  if (List.empty())
    return Passes;
  // LLVM would take the level of the whole list from its first pass. Read one
  // by one, passes on modules, functions and loops can stand side by side.
  for (StringRef Item : splitList(List)) {
    if (Item.empty())
      return createStringError("--passes has a comma with no pass beside it");
    if (Error E = Builder.parsePassPipeline(Passes, Item))
      return explainFailure(Item, std::move(E));
  }
  return Passes;
}

Error decaf::checkPassList(StringRef List) {
  PassBuilder Builder;
  return parsePassList(Builder, List).takeError();
}
