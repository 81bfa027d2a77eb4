// RUN: decaf-llvm -w --emit=ast %s | sed 's/ <.*//' | FileCheck %s --strict-whitespace
char c;
int main() { c = 7 * c / 2; }
// CHECK:      {{^}}  Var c : char
// CHECK-NEXT: {{^}}  Function main : int
// CHECK-NEXT: {{^}}    Block
// CHECK-NEXT: {{^}}      Assign
// CHECK-NEXT: {{^}}        VarRef c : char
// CHECK-NEXT: {{^}}        Convert : char
// CHECK-NEXT: {{^}}          Binary * : int
// CHECK-NEXT: {{^}}            Literal 7 : int
// CHECK-NEXT: {{^}}            Binary / : int
// CHECK-NEXT: {{^}}              Convert : int
// CHECK-NEXT: {{^}}                VarRef c : char
// CHECK-NEXT: {{^}}              Literal 2 : int
