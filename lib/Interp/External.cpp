// Callouts, input, output and files: all that leaves the interpreter.

#include "Evaluator.h"

#include "decaf/AST/Arithmetic.h"

#include <ffi.h>

using namespace decaf;

static ffi_type *ffiTypeOf(const Type *Ty) {
  if (!Ty->isScalar())
    return &ffi_type_pointer;
  return Ty->is(Type::Long) ? &ffi_type_sint64 : &ffi_type_sint32;
}

Value Evaluator::callOut(const Callout &C) {
  union Argument {
    int32_t Int;
    int64_t Long;
    void *Pointer;
  };
  std::vector<Argument> Arguments(C.Arguments.size());
  std::vector<ffi_type *> Types;
  std::vector<void *> Addresses;
  for (auto [E, Slot] : llvm::zip(C.Arguments, Arguments)) {
    if (E->Ty->is(Type::Long))
      Slot.Long = evaluate(*E).Int;
    else if (E->Ty->isScalar())
      Slot.Int = static_cast<int32_t>(evaluate(*E).Int);
    else
      Slot.Pointer = locate(*E);
    // C may fill an array.
    if (Strict && E->Ty->isArray())
      noteWrite(*E, static_cast<Address>(Slot.Pointer));
    Types.push_back(ffiTypeOf(E->Ty));
    Addresses.push_back(&Slot);
  }

  if (Strict)
    noteOutsideEffect();
  // Linux passes integers and pointers alike to variadic functions and others.
  ffi_cif Signature;
  ffi_prep_cif(&Signature, FFI_DEFAULT_ABI, Types.size(), ffiTypeOf(C.Ty),
               Types.data());
  decaf_callout_site = site(C.Range.Start);
  ffi_sarg Result = 0;
  ffi_call(&Signature, FFI_FN(CFunctions[C.Symbol->Value]), &Result,
           Addresses.data());
  return {wrapTo(C.Ty, Result)};
}

/// Of a string or a char array.
static int32_t capacityOf(const Expr &Text) {
  const auto *Literal = dyn_cast<StringLiteral>(&Text);
  return static_cast<int32_t>(Literal ? Literal->Value.size()
                                      : Text.Ty->length());
}

static Value readScalar(const Type *Ty, int32_t From, const DecafSite *Site) {
  switch (Ty->kind()) {
  case Type::Bool:
    return {decaf_read_bool(From, Site)};
  case Type::Char:
    return {decaf_read_char(From, Site)};
  case Type::UInt:
    return {decaf_read_uint(From, Site)};
  case Type::Float:
    return {.Float = decaf_read_float(From, Site)};
  default:
    return {decaf_read_int(From, Site)};
  }
}

void Evaluator::executeRead(const Read &S) {
  auto From = static_cast<int32_t>(S.Through);
  const DecafSite *Site = site(S.Range.Start);
  for (const Expr *Target : S.Operands) {
    Address To = locate(*Target);
    if (Strict) {
      noteWrite(*Target, To);
      noteOutsideEffect();
    }
    if (Target->Ty->isArray())
      decaf_read_text(From, To, capacityOf(*Target), Site);
    else
      store(Target->Ty, readScalar(Target->Ty, From, Site), To);
  }
}

static void writeScalar(const Type *Ty, Value V, int32_t To,
                        const DecafSite *Site) {
  auto Int = static_cast<int32_t>(V.Int);
  switch (Ty->kind()) {
  case Type::Bool:
    return decaf_write_bool(To, Int, Site);
  case Type::Char:
    return decaf_write_char(To, Int, Site);
  case Type::UInt:
    return decaf_write_uint(To, V.Int, Site);
  case Type::Float:
    return decaf_write_float(To, V.Float, Site);
  default:
    return decaf_write_int(To, Int, Site);
  }
}

void Evaluator::executeWrite(const Write &S) {
  auto To = static_cast<int32_t>(S.Through);
  const DecafSite *Site = site(S.Range.Start);
  for (const Expr *Item : S.Operands) {
    if (Item->Ty->isArray() || Item->Ty->is(Type::String)) {
      Address Text = locate(*Item);
      if (Strict)
        noteRead(*Item, Text);
      decaf_write_text(To, Text, capacityOf(*Item), Site);
    } else {
      writeScalar(Item->Ty, evaluate(*Item), To, Site);
    }
    if (Strict)
      noteOutsideEffect();
  }
}

void Evaluator::executeFileStmt(const FileStmt &S) {
  constexpr std::array Actions = {decaf_open_input, decaf_open_output,
                                  decaf_close};
  if (Strict)
    noteOutsideEffect();
  Actions[S.Does](locate(*S.Path), capacityOf(*S.Path), site(S.Range.Start));
}
