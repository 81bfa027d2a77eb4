; Ranges that have not settled are too narrow, so the analysis gives none when it stops early.
; RUN: %parts
; RUN: %python chain.py 20 > short.ll
; RUN: decaf-llvm --passes=ranges --emit=llvm short.ll | FileCheck %s --check-prefix=REMOVED
; RUN: %python chain.py 150 > long.ll
; RUN: decaf-llvm --passes=ranges --emit=llvm long.ll | FileCheck %s --check-prefix=KEPT

; Nor does it give any if a function is to be left alone.
; RUN: %python chain.py 20 'noinline optnone' > alone.ll
; RUN: decaf-llvm --passes=ranges --emit=llvm alone.ll | FileCheck %s --check-prefix=KEPT

; REMOVED-NOT: i32 1000, ptr null)
; REMOVED: call void @decaf.check.bounds(i32 %x, i32 100,
; KEPT: call void @decaf.check.bounds(i32 %x, i32 1000,
; KEPT: call void @decaf.check.bounds(i32 %x, i32 100,

;--- chain.py
# A value moves one variable along the chain in each sweep of the analysis.
import sys

length = int(sys.argv[1])
for k in range(length + 1):
    print(f"@g{k} = internal global i32 {500 if k == length else 0}")
print("declare void @decaf.check.bounds(i32, i32, ptr)")
print("define void @f()", *sys.argv[2:], "{")
for k in range(length):
    print(f"  %v{k} = load i32, ptr @g{k + 1}\n  store i32 %v{k}, ptr @g{k}")
print("  %x = load i32, ptr @g0")
for bound in 1000, 100:
    print(f"  call void @decaf.check.bounds(i32 %x, i32 {bound}, ptr null)")
print("  ret void\n}")
