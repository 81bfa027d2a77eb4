// Reads a constant printf format at compile time, and calls a writer for each
// piece of it. The writers use the same stdio stream, so the output stays in
// order with that of any C code.
//
//   printf("%d of %5x\n", a, b)
//
//   decaf_print_int(a); decaf_print_text(" of ", 4);
//   decaf_print_field(b, 'x', 5, ' '); decaf_print_char('\n');
//
// Where the user may link a printf of their own, a test at run time chooses.
//
// Preconditions: printf is the C library's, or else a test at run time finds
// that out, and standard output is a stream of bytes.

#include "Passes.h"
#include "Remarks.h"

#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;
using namespace decaf;

namespace {

/// Fixed text, and then perhaps a value.
struct Piece {
  std::string Text;
  Value *Argument = nullptr;
  char Letter = 'd';
  bool IsLong = false;
  /// Negative to pad on the right.
  int Width = 0;
  char Fill = ' ';
};

} // namespace

// conversion: '%' ('-' | '0')* digit* ('l' | 'll')? letter
// letter:     'd' | 'i' | 'u' | 'x' | 'X' | 'c' | 's'
/// Takes one from the front of Format, which is past the '%'.
static bool parseConversion(StringRef &Format, Value *Argument, Piece &P) {
  StringRef Flags =
      Format.take_while([](char C) { return C == '-' || C == '0'; });
  StringRef Digits = Format.drop_front(Flags.size()).take_while(isDigit);
  Format = Format.drop_front(Flags.size() + Digits.size());
  P.IsLong = Format.consume_front("ll") || Format.consume_front("l");
  if (Format.empty() || Digits.size() > 3)
    return false;
  char Letter = Format.front();
  if (P.IsLong && (Letter == 'c' || !Argument->getType()->isIntegerTy(64)))
    return false;
  Format = Format.drop_front();
  unsigned Width = 0;
  to_integer(Digits, Width, 10);
  bool PadsRight = Flags.contains('-');

  if (StringRef Text; Letter == 's' && getConstantStringInfo(Argument, Text)) {
    std::string Padding(Width - std::min<size_t>(Width, Text.size()), ' ');
    P.Text += PadsRight ? Text.str() + Padding : Padding + Text.str();
    return true;
  }
  P.Argument = Argument;
  P.Letter = Letter == 'i' ? 'd' : Letter;
  P.Width = static_cast<int>(Width) * (PadsRight ? -1 : 1);
  P.Fill = Flags.contains('0') && !PadsRight && Letter != 'c' ? '0' : ' ';
  return StringRef("diuxXc").contains(Letter) &&
         Argument->getType()->isIntegerTy();
}

/// Empty if the call is not one that we can take over.
static SmallVector<Piece> parseFormat(const CallInst &Call) {
  StringRef Format;
  // Only printf knows what it would return after a failed write.
  if (!Call.use_empty() || Call.arg_empty() ||
      !getConstantStringInfo(Call.getArgOperand(0), Format))
    return {};
  SmallVector<Piece> Pieces(1);
  unsigned Next = 1;
  while (!Format.empty()) {
    if (Format.consume_front("%%")) {
      Pieces.back().Text += '%';
    } else if (!Format.consume_front("%")) {
      Pieces.back().Text += Format.front();
      Format = Format.drop_front();
    } else {
      if (Next == Call.arg_size() ||
          !parseConversion(Format, Call.getArgOperand(Next), Pieces.back()))
        return {};
      ++Next;
      if (Pieces.back().Argument)
        Pieces.emplace_back();
    }
  }
  return Pieces;
}

static void callWriter(IRBuilder<> &B, StringRef Name,
                       ArrayRef<Value *> Arguments) {
  auto Types = map_to_vector(Arguments, std::mem_fn(&Value::getType));
  B.CreateCall(declareRuntime(*B.GetInsertBlock()->getModule(), Name,
                              FunctionType::get(B.getVoidTy(), Types, false)),
               Arguments);
}

static void emitPiece(IRBuilder<> &B, const Piece &P) {
  if (P.Text.size() == 1)
    callWriter(B, "decaf_print_char",
               {B.getInt32(static_cast<uint8_t>(P.Text[0]))});
  else if (!P.Text.empty())
    callWriter(
        B, "decaf_print_text",
        {B.CreateGlobalString(P.Text, ".text"), B.getInt32(P.Text.size())});
  if (!P.Argument)
    return;
  Value *Number =
      P.IsLong ? P.Argument : B.CreateTrunc(P.Argument, B.getInt32Ty());
  if (P.Width == 0 && P.Letter == 'c')
    callWriter(B, "decaf_print_char", Number);
  else if (P.Width == 0 && P.Letter == 'd')
    callWriter(B, P.IsLong ? "decaf_print_long" : "decaf_print_int", Number);
  else
    callWriter(B, P.IsLong ? "decaf_print_long_field" : "decaf_print_field",
               {Number, B.getInt32(P.Letter), B.getInt32(P.Width),
                B.getInt32(P.Fill)});
}

/// Makes Call run only if printf is the user's. Returns the place for the code
/// that runs otherwise.
static Instruction *branchOnOwnPrintf(CallInst &Call) {
  IRBuilder<> B(&Call);
  FunctionCallee Test =
      declareRuntime(*Call.getModule(), "decaf_is_library_printf",
                     FunctionType::get(B.getInt32Ty(), B.getPtrTy(), false));
  auto *F = cast<Function>(Test.getCallee());
  F->setDoesNotAccessMemory();
  F->setWillReturn();
  F->setSpeculatable();
  Instruction *Theirs = nullptr, *Own = nullptr;
  SplitBlockAndInsertIfThenElse(
      B.CreateIsNotNull(B.CreateCall(Test, Call.getCalledOperand())),
      Call.getIterator(), &Theirs, &Own,
      MDBuilder(B.getContext()).createLikelyBranchWeights());
  Call.moveBefore(*Own->getParent(), Own->getIterator());
  return Theirs;
}

PreservedAnalyses DirectPrintf::run(Module &M, ModuleAnalysisManager &) {
  Function *Printf = M.getFunction("printf");
  if (!Printf)
    return PreservedAnalyses::all();
  bool MayBeOwn = M.getModuleFlag(OwnCCodeFlag);
  for (User *U : to_vector(Printf->users())) {
    auto &Call = cast<CallInst>(*U);
    SmallVector<Piece> Pieces = parseFormat(Call);
    if (Pieces.empty())
      continue;
    IRBuilder<> B(MayBeOwn ? branchOnOwnPrintf(Call) : &Call);
    for (const Piece &P : Pieces)
      emitPiece(B, P);
    remark("printf", Call.getDebugLoc(), *Call.getFunction(),
           "this format is read at compile time");
    if (!MayBeOwn)
      Call.eraseFromParent();
  }
  return PreservedAnalyses::none();
}
