; The analysis of ranges gives up on one cycle of values at most, never on the program.
; RUN: %parts
; RUN: ranges() { %python chain.py "$@" > p.ll && decaf-llvm --passes=ranges --emit=llvm p.ll; }

; A chain is solved in order, however long it is.
; RUN: ranges 30000 open | FileCheck %s --check-prefixes=CHECK,SETTLED
; RUN: ranges 20 open 'noinline optnone' | FileCheck %s --check-prefixes=CHECK,SETTLED

; A long cycle does not settle in time. What had been found so far would be too narrow.
; RUN: ranges 20 closed | FileCheck %s --check-prefixes=CHECK,SETTLED
; RUN: ranges 150 closed | FileCheck %s --check-prefixes=CHECK,UNKNOWN

; CHECK-LABEL: define void @f(
; SETTLED-NOT: i32 1000, ptr null)
; UNKNOWN: call void @decaf.check.bounds(i32 %x, i32 1000,
; CHECK: call void @decaf.check.bounds(i32 %x, i32 100,
; CHECK-NOT: call void @decaf.check.bounds(i32 %other

;--- chain.py
# The value 500 moves along a chain of variables, against the order of the program.
import sys

length = int(sys.argv[1])
for k in range(length + 1):
    print(f"@g{k} = internal global i32 {500 if k == length else 0}")
print("@other = internal global i32 7\ndeclare void @decaf.check.bounds(i32, i32, ptr)")
print("define void @f()", *sys.argv[3:], "{")
for k in range(length):
    print(f"  %v{k} = load i32, ptr @g{k + 1}\n  store i32 %v{k}, ptr @g{k}")
print("  %x = load i32, ptr @g0\n  %other = load i32, ptr @other")
if sys.argv[2] == "closed":
    print(f"  store i32 %x, ptr @g{length}")
for value, bound in ("x", 1000), ("x", 100), ("other", 8):
    print(f"  call void @decaf.check.bounds(i32 %{value}, i32 {bound}, ptr null)")
print("  ret void\n}")
