; A lane cannot hold a vector, so these phis stay with the scalar iteration.
; RUN: decaf-llvm --passes=lanes -mllvm -decaf-stress=0 --emit=llvm %s | FileCheck %s
; CHECK: %carried = phi <2 x i32>
; CHECK: lanes.batch:
; CHECK: %joined = phi <2 x i32>
@b = global [100 x i32] zeroinitializer

define void @vector_phis(i32 %n, i1 %c) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %carried = phi <2 x i32> [ zeroinitializer, %entry ], [ <i32 1, i32 2>, %latch ]
  br i1 %c, label %arm, label %before
arm:
  br label %before
before:
  %joined = phi <2 x i32> [ zeroinitializer, %arm ], [ <i32 1, i32 2>, %outer ]
  store <2 x i32> %joined, ptr @b
  br label %inner
inner:
  %x = phi i32 [ %i, %before ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  store <2 x i32> %carried, ptr @b
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}
