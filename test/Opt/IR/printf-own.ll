; Where the user may link a printf of their own, a test at run time chooses.
; RUN: decaf-llvm --passes=printf --emit=llvm %s | FileCheck %s

@format = constant [3 x i8] c"%d\00"

declare i32 @printf(...)

; The writers run only if printf is the library's.
; CHECK-LABEL: define {{.*}}@chooses(
; CHECK-NEXT: [[IS:%.*]] = call i32 @decaf_is_library_printf(ptr @printf)
; CHECK-NEXT: [[TEST:%.*]] = icmp ne i32 [[IS]], 0
; CHECK-NEXT: br i1 [[TEST]], label %[[LIBRARY:[0-9]+]], label %[[OWN:[0-9]+]]
; CHECK: {{^}}[[LIBRARY]]:
; CHECK-NEXT: @decaf_print_int(i32 %n)
; CHECK: {{^}}[[OWN]]:
; CHECK-NEXT: @printf(ptr @format, i32 %n)
define void @chooses(i32 %n) {
  call i32 (...) @printf(ptr @format, i32 %n)
  ret void
}

!llvm.module.flags = !{!0}
!0 = !{i32 1, !"decaf.own-c-code", i32 1}
