// Partial evaluation of printf. It reads a constant format at compile time, and
// calls a writer for each piece of it. The writers use the same stdio stream,
// so the output stays in order with that of any C code.
//
//   printf("%d of %5x\n", a, b)
//
// becomes
//
//   decaf_print_int(a); decaf_print_text(" of ", 4);
//   decaf_print_field(b, 'x', 5, ' '); decaf_print_char('\n');
//
// Jones, Gomard and Sestoft, "Partial Evaluation and Automatic Program
// Generation" (1993), describe the general idea: an interpreter, here of
// formats, is specialized to one input. There is no cost model.
//
// Preconditions: standard output is a stream of bytes, and printf is the C
// library's. Where the user may link a printf of their own, a test at run time
// chooses between the writers and the call as it was.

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

/// One conversion specification of a format, such as '%-5ld'.
struct Conversion {
  char Letter = 'd';
  bool IsLong = false;
  unsigned Width = 0;
  bool PadsRight = false;
  char Fill = ' ';
};

/// Fixed text, and then Argument as Format says, unless Argument is null.
struct Piece {
  std::string Text;
  Value *Argument = nullptr;
  Conversion Format;
};

} // namespace

// conversion: '%' ('-' | '0')* digit* ('l' | 'll')? letter
// letter:     'd' | 'i' | 'u' | 'x' | 'X' | 'c' | 's'
/// Takes one from the front of Format, which is past the '%'. Fails on any
/// other, which is left to printf.
static std::optional<Conversion> parseConversion(StringRef &Format) {
  constexpr size_t MostWidthDigits = 3;
  StringRef Flags =
      Format.take_while([](char C) { return C == '-' || C == '0'; });
  StringRef Digits = Format.drop_front(Flags.size()).take_while(isDigit);
  Format = Format.drop_front(Flags.size() + Digits.size());
  Conversion C;
  C.IsLong = Format.consume_front("ll") || Format.consume_front("l");
  if (Format.empty() || Digits.size() > MostWidthDigits ||
      !StringRef("diuxXcs").contains(Format.front()))
    return std::nullopt;
  C.Letter = Format.front() == 'i' ? 'd' : Format.front();
  Format = Format.drop_front();
  to_integer(Digits, C.Width, 10);
  C.PadsRight = Flags.contains('-');
  if (Flags.contains('0') && !C.PadsRight && C.Letter != 'c')
    C.Fill = '0';
  return C;
}

/// Adds Argument to the last of Pieces. Fails if it does not suit C.
static bool addArgument(Value *Argument, const Conversion &C,
                        SmallVectorImpl<Piece> &Pieces) {
  if (C.IsLong && (C.Letter == 'c' || !Argument->getType()->isIntegerTy(64)))
    return false;
  Piece &Last = Pieces.back();
  // A string must be a literal, and becomes part of the fixed text.
  if (C.Letter == 's') {
    StringRef Text;
    if (!getConstantStringInfo(Argument, Text))
      return false;
    std::string Padding(C.Width - std::min<size_t>(C.Width, Text.size()), ' ');
    Last.Text += C.PadsRight ? Text.str() + Padding : Padding + Text.str();
    return true;
  }
  if (!Argument->getType()->isIntegerTy())
    return false;
  Last.Argument = Argument;
  Last.Format = C;
  Pieces.emplace_back();
  return true;
}

/// What Call prints. Empty if it is not a call that the writers can replace.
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
      std::optional<Conversion> C = parseConversion(Format);
      if (!C || Next == Call.arg_size())
        return {};
      if (!addArgument(Call.getArgOperand(Next), *C, Pieces))
        return {};
      ++Next;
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

static void emitText(IRBuilder<> &B, StringRef Text) {
  if (Text.size() == 1)
    callWriter(B, "decaf_print_char",
               {B.getInt32(static_cast<uint8_t>(Text[0]))});
  else if (!Text.empty())
    callWriter(B, "decaf_print_text",
               {B.CreateGlobalString(Text, ".text"), B.getInt32(Text.size())});
}

static void emitNumber(IRBuilder<> &B, Value *Number, const Conversion &C) {
  if (!C.IsLong)
    Number = B.CreateTrunc(Number, B.getInt32Ty());
  if (C.Width == 0 && C.Letter == 'c') {
    callWriter(B, "decaf_print_char", Number);
  } else if (C.Width == 0 && C.Letter == 'd') {
    callWriter(B, C.IsLong ? "decaf_print_long" : "decaf_print_int", Number);
  } else {
    // As in printf's '%*d', a negative width pads on the right.
    int Width = static_cast<int>(C.Width);
    callWriter(B, C.IsLong ? "decaf_print_long_field" : "decaf_print_field",
               {Number, B.getInt32(C.Letter),
                B.getInt32(C.PadsRight ? -Width : Width), B.getInt32(C.Fill)});
  }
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
  Instruction *IfLibrary = nullptr, *IfOwn = nullptr;
  SplitBlockAndInsertIfThenElse(
      B.CreateIsNotNull(B.CreateCall(Test, Call.getCalledOperand())),
      Call.getIterator(), &IfLibrary, &IfOwn,
      MDBuilder(B.getContext()).createLikelyBranchWeights());
  Call.moveBefore(*IfOwn->getParent(), IfOwn->getIterator());
  return IfLibrary;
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
    for (const Piece &P : Pieces) {
      emitText(B, P.Text);
      if (P.Argument)
        emitNumber(B, P.Argument, P.Format);
    }
    remark("printf", Call.getDebugLoc(), *Call.getFunction(),
           "this format is read at compile time");
    if (!MayBeOwn)
      Call.eraseFromParent();
  }
  return PreservedAnalyses::none();
}
