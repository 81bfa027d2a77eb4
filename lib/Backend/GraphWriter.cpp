#include "decaf/Backend/GraphWriter.h"

#include "llvm/IR/CFG.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/ModuleSlotTracker.h"

using namespace decaf;

namespace {

// LLVM's own printer makes a file for each function, and one picture of the
// whole program is what a reader wants.
class GraphWriter {
public:
  GraphWriter(const llvm::Module &M, raw_ostream &OS) : Slots(&M), OS(OS) {}

  void write(const llvm::Function &F) {
    Slots.incorporateFunction(F);
    OS << "  subgraph \"cluster_" << F.getName() << "\" {\n"
       << "    label=\"" << F.getName() << "\";\n";
    for (const llvm::BasicBlock &Block : F)
      writeNode(Block);
    for (const llvm::BasicBlock &Block : F)
      writeEdges(Block);
    OS << "  }\n";
  }

private:
  size_t idOf(const llvm::BasicBlock &Block) {
    return Ids.try_emplace(&Block, Ids.size()).first->second;
  }

  /// One line of a label, flush left.
  void writeLine(StringRef Text) {
    for (char C : Text)
      OS << (C == '"' || C == '\\' ? "\\" : "") << C;
    OS << "\\l";
  }

  void writeNode(const llvm::BasicBlock &Block) {
    OS << "    b" << idOf(Block) << " [label=\"";
    std::string Text;
    llvm::raw_string_ostream Line(Text);
    Block.printAsOperand(Line, /*PrintType=*/false, Slots);
    writeLine(Text.substr(1) + ":");
    for (const llvm::Instruction &I : Block) {
      Text.clear();
      I.print(Line, Slots);
      // Metadata would double the width and say little.
      writeLine(StringRef(Text).split(", !").first);
    }
    bool Fails = isa<llvm::UnreachableInst>(Block.getTerminator());
    OS << (Fails ? "\", fillcolor=mistyrose];\n" : "\"];\n");
  }

  void writeEdges(const llvm::BasicBlock &Block) {
    const auto *Branch = dyn_cast<llvm::BranchInst>(Block.getTerminator());
    for (auto [Index, Next] : llvm::enumerate(llvm::successors(&Block))) {
      OS << "    b" << idOf(Block) << " -> b" << idOf(*Next);
      if (Branch && Branch->isConditional())
        OS << (Index == 0 ? " [label=\" true\"]" : " [label=\" false\"]");
      OS << ";\n";
    }
  }

  llvm::ModuleSlotTracker Slots;
  llvm::DenseMap<const llvm::BasicBlock *, size_t> Ids;
  raw_ostream &OS;
};

} // namespace

void decaf::writeControlFlowGraphs(const llvm::Module &M, raw_ostream &OS) {
  OS << "digraph program {\n"
        "  graph [fontname=monospace, labeljust=l];\n"
        "  node [shape=box, style=filled, fillcolor=white, "
        "fontname=monospace, fontsize=10];\n"
        "  edge [fontname=monospace, fontsize=10];\n";
  GraphWriter Writer(M, OS);
  // The one external function is the entry point, which has nothing to show.
  for (const llvm::Function &F : M)
    if (F.hasLocalLinkage())
      Writer.write(F);
  OS << "}\n";
}
