#include "Analysis/Components.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace llvm;

namespace {
struct Node {
  const Value *Key = nullptr;
  SmallVector<const Node *, 2> Inputs;
};
} // namespace

template <> struct llvm::GraphTraits<const Node *> {
  using NodeRef = const Node *;
  using ChildIteratorType = const NodeRef *;
  static NodeRef getEntryNode(NodeRef Root) { return Root; }
  // NOLINTBEGIN(readability-identifier-naming): LLVM fixes these names.
  static ChildIteratorType child_begin(NodeRef N) { return N->Inputs.begin(); }
  static ChildIteratorType child_end(NodeRef N) { return N->Inputs.end(); }
  // NOLINTEND(readability-identifier-naming)
};

void decaf::forEachComponent(
    ArrayRef<const Value *> Nodes,
    function_ref<SmallVector<const Value *>(const Value *)> InputsOf,
    function_ref<void(ArrayRef<const Value *>)> Visit) {
  std::vector<Node> Graph(Nodes.size());
  DenseMap<const Value *, const Node *> NodeOf;
  // LLVM's iterator needs one node from which all others can be reached.
  Node Root;
  for (auto [N, Key] : zip(Graph, Nodes)) {
    N.Key = Key;
    NodeOf[Key] = &N;
    Root.Inputs.push_back(&N);
  }
  for (Node &N : Graph)
    for (const Value *Input : InputsOf(N.Key))
      if (const Node *Found = NodeOf.lookup(Input))
        N.Inputs.push_back(Found);

  // Nothing leads to Root, so it is a component by itself, and the last one.
  for (auto Next = scc_begin<const Node *>(&Root); (*Next).front() != &Root;
       ++Next) {
    std::vector<const Node *> Members = *Next;
    // The nodes lie in one vector, so their addresses have the order of Nodes.
    sort(Members);
    Visit(map_to_vector(Members, std::mem_fn(&Node::Key)));
  }
}
