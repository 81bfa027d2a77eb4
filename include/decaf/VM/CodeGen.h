// Code for the courses' virtual machines.

#ifndef DECAF_VM_CODEGEN_H
#define DECAF_VM_CODEGEN_H

#include "decaf/AST/Decl.h"
#include "decaf/Basic/Diagnostic.h"
#include "decaf/VM/Machine.h"

namespace decaf {

struct MachineCode {
  /// The contents of a .Lm or .tpl file.
  std::string Text;
  LineOrigins Origins;
};

/// P must use only what Sharif Decaf has. Reports a program whose globals do
/// not fit in the machine.
MachineCode generateLm(const Program &P, bool Optimize, SiteTable &Sites,
                       DiagnosticEngine &Diags);

/// P must use only what SPL has.
MachineCode generateTPL(const Program &P, bool Optimize, SiteTable &Sites);

} // namespace decaf

#endif // DECAF_VM_CODEGEN_H
