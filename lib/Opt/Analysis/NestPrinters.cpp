// The passes print<nests> and print<dependences>, which show the polyhedral
// model of each loop nest on standard error, in isl's notation. Nest.cpp and
// Polyhedra.h have examples. Apart from putting loops into normal form, these
// passes change nothing.

#include "Analysis/Polyhedra.h"
#include "Analysis/PrintedNames.h"
#include "NormalForm.h"
#include "Passes.h"

#include "decaf/Opt/Limits.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace decaf;

/// Takes over a string that isl has made.
static std::string islText(char *Text) {
  std::string Copy = Text ? Text : "(too hard for isl's quota)";
  std::free(Text);
  return Copy;
}

static std::string nameInModel(const Statement &S, const Nest &N) {
  auto Found = find_if(N.Statements,
                       [&](const Statement &Other) { return &Other == &S; });
  return "S" + std::to_string(Found - N.Statements.begin());
}

static std::string nameInModel(const NestArray &Array, const Nest &N) {
  for (const auto &[Scalar, Expanded] : N.ExpandedScalars)
    if (Expanded == &Array)
      return nameOf(*Scalar);
  return nameOf(*Array.Base);
}

/// Calls Show on each outermost nest that has a model, after its heading.
static PreservedAnalyses
forEachNest(Function &F, FunctionAnalysisManager &AM,
            function_ref<void(const Nest &, Polyhedra &)> Show) {
  bool Changed = normalizeLoops(F, AM);
  LoopInfo &Loops = AM.getResult<LoopAnalysis>(F);
  const Loop *Modelled = nullptr;
  for (Loop *L : Loops.getLoopsInPreorder()) {
    if (L->isInnermost() || (Modelled && Modelled->contains(L)))
      continue;
    std::unique_ptr<Nest> N =
        Nest::model(*L, Loops, AM.getResult<DominatorTreeAnalysis>(F));
    errs() << "nest " << nameOf(*L) << (N ? ":\n" : " has no model\n");
    if (!N)
      continue;
    Modelled = L;
    for (auto [Index, P] : enumerate(N->Parameters))
      errs() << "  " << parameterName(Index) << " = "
             << (P.ArrayLength ? std::to_string(*P.ArrayLength) + " / " : "")
             << nameOf(*P.Value) << '\n';
    Polyhedra Isl(*N, limits::IslQuota);
    Show(*N, Isl);
  }
  return preservedIf(!Changed);
}

PreservedAnalyses PrintNests::run(Function &F, FunctionAnalysisManager &AM) {
  return forEachNest(F, AM, [](const Nest &N, Polyhedra &Isl) {
    for (const Statement &S : N.Statements) {
      if (S.Accesses.empty())
        continue;
      errs() << "  " << nameInModel(S, N) << "\n    domain "
             << islText(isl_set_to_str(Isl.domain(S).keep()))
             << "\n    schedule [" << join(originalSchedule(S), ", ") << "]\n";
      for (const Access &A : S.Accesses) {
        errs() << (A.IsWrite ? "    writes " : "    reads ")
               << nameInModel(*A.Array, N);
        for (const LinearForm &Subscript : A.Subscripts)
          errs() << '[' << spell(Subscript) << ']';
        for (const AffineConstraint &Guard : A.Guards)
          errs() << " if " << spell(Guard) << " >= 0";
        errs() << '\n';
      }
    }
    errs() << "  the model fails for "
           << islText(isl_set_to_str(Isl.unsafeParameters().keep())) << '\n';
  });
}

PreservedAnalyses PrintDependences::run(Function &F,
                                        FunctionAnalysisManager &AM) {
  return forEachNest(F, AM, [](const Nest &N, Polyhedra &Isl) {
    std::vector<Dependence> All = Isl.dependences();
    if (All.empty())
      errs() << "  no dependences\n";
    for (const Dependence &D : All)
      errs() << "  " << nameInModel(*D.Source, N) << " -> "
             << nameInModel(*D.Sink, N) << ' '
             << islText(isl_map_to_str(D.Relation.keep())) << '\n';
  });
}
