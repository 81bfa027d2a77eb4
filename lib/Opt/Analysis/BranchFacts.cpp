#include "Analysis/BranchFacts.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

/// The most that one query gives.
static constexpr size_t MostFacts = 16;

Fact Fact::swapped() const {
  return {CmpInst::getSwappedPredicate(Predicate), Right, Left, HaveSameSign,
          TestedIn};
}

CmpInst::Predicate Fact::preferSigned() const {
  return HaveSameSign ? ICmpInst::getSignedPredicate(Predicate) : Predicate;
}

std::optional<KnownCondition> decaf::conditionOnEdge(BasicBlock &From,
                                                     const BasicBlock &To) {
  auto *Branch = dyn_cast<BranchInst>(From.getTerminator());
  if (!Branch || !Branch->isConditional() ||
      Branch->getSuccessor(0) == Branch->getSuccessor(1))
    return std::nullopt;
  return KnownCondition{Branch->getCondition(), Branch->getSuccessor(0) == &To};
}

std::optional<Fact> decaf::factStatedBy(KnownCondition Known) {
  auto *Compare = dyn_cast<ICmpInst>(Known.Condition);
  if (!Compare || !Compare->getOperand(0)->getType()->isIntegerTy())
    return std::nullopt;
  return Fact{
      Known.Holds ? Compare->getPredicate() : Compare->getInversePredicate(),
      Compare->getOperand(0), Compare->getOperand(1), hasSameSign(*Compare)};
}

static void addFacts(KnownCondition Known, Facts &Into, unsigned Depth = 0) {
  constexpr unsigned Deepest = 6;
  if (Depth > Deepest || Into.size() == MostFacts)
    return;
  auto [Condition, Holds] = Known;
  Value *X = nullptr, *Y = nullptr;
  if (match(Condition, m_Not(m_Value(X)))) {
    addFacts({X, !Holds}, Into, Depth + 1);
  } else if (Holds ? match(Condition, m_LogicalAnd(m_Value(X), m_Value(Y)))
                   : match(Condition, m_LogicalOr(m_Value(X), m_Value(Y)))) {
    addFacts({X, Holds}, Into, Depth + 1);
    addFacts({Y, Holds}, Into, Depth + 1);
  } else if (std::optional<Fact> Stated = factStatedBy(Known)) {
    Into.push_back(*Stated);
  }
}

static void addFactsOnEdge(BasicBlock &From, const BasicBlock &To,
                           Facts &Into) {
  size_t Before = Into.size();
  if (std::optional<KnownCondition> Known = conditionOnEdge(From, To))
    addFacts(*Known, Into);
  for (Fact &New : drop_begin(Into, Before))
    New.TestedIn = &From;
}

Facts decaf::factsImpliedBy(KnownCondition Known) {
  Facts Result;
  addFacts(Known, Result);
  return Result;
}

Facts decaf::factsOnEdge(BasicBlock &From, const BasicBlock &To) {
  Facts Result;
  addFactsOnEdge(From, To, Result);
  return Result;
}

// If a dominator of Where has only one edge into it, every path to Where has
// taken that edge.
Facts decaf::factsBetween(const BasicBlock &Top, BasicBlock &Where,
                          const DominatorTree &Dominators) {
  Facts Result;
  const DomTreeNode *Highest = Dominators[&Top];
  for (const DomTreeNode *Node = Dominators[&Where];
       Node && Node->getLevel() > Highest->getLevel(); Node = Node->getIDom())
    if (BasicBlock *Before = Node->getBlock()->getSinglePredecessor())
      addFactsOnEdge(*Before, *Node->getBlock(), Result);
  return Result;
}
