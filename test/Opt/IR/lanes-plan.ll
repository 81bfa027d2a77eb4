; Outer-loop vectorization: what can be foreseen of later iterations, and what stops all lanes.
; Stress mode sets the cost model aside, and makes batches of four.
; RUN: decaf-llvm -march=x86-64 --passes=lanes -mllvm -decaf-stress=1 --emit=llvm %s | FileCheck %s

@a = global [100 x i32] zeroinitializer

declare i32 @opaque() memory(inaccessiblemem: readwrite)

; Each iteration starts from the result of the one before.
; CHECK-LABEL: define void @needs_last_result(
; CHECK-NOT: lanes
define void @needs_last_result(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %s = phi i32 [ 9, %entry ], [ %s.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %s, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %s.next = add i32 %y, 5
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; The next value comes from memory, which may change meanwhile.
; CHECK-LABEL: define void @stepped_by_load(
; CHECK-NOT: lanes
define void @stepped_by_load(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %s = phi i32 [ 9, %entry ], [ %s.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %s, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %s.next = load i32, ptr @a
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; The next value depends on the path that the iteration takes.
; CHECK-LABEL: define void @stepped_by_phi(
; CHECK-NOT: lanes
define void @stepped_by_phi(i32 %n, i1 %c) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %s = phi i32 [ 9, %entry ], [ %s.next, %latch ]
  br i1 %c, label %side, label %before
side:
  br label %before
before:
  %s.next = phi i32 [ 1, %side ], [ 2, %outer ]
  br label %inner
inner:
  %x = phi i32 [ %s, %before ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A division by a variable is too dear to repeat for each lane.
; CHECK-LABEL: define void @stepped_by_division(
; CHECK-NOT: lanes
define void @stepped_by_division(i32 %n, i32 %k) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %s = phi i32 [ 9, %entry ], [ %s.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %s, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %s.next = udiv i32 %s, %k
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A variable is unforeseen if it follows from one that is.
; CHECK-LABEL: define void @copy_of_unknown(
; CHECK-NOT: lanes
define void @copy_of_unknown(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %t = phi i32 [ 0, %entry ], [ %s, %latch ]
  %s = phi i32 [ 9, %entry ], [ %s.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %t, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %s.next = call i32 @opaque()
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A pointer that the outer loop carries is left to it.
; CHECK-LABEL: define void @pointer_variable(
; CHECK: lanes.batch:
; CHECK-NOT: <4 x ptr>
; CHECK: lanes.loop:
define void @pointer_variable(i32 %n, ptr %u) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %p = phi ptr [ @a, %entry ], [ %u, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; No lane passes a branch that depends on a call.
; CHECK-LABEL: define void @behind_unknown_branch(
; CHECK-NOT: lanes
define void @behind_unknown_branch(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %o = call i32 @opaque()
  %t = trunc i32 %o to i1
  br i1 %t, label %before, label %latch
before:
  br label %inner
inner:
  %x = phi i32 [ %i, %before ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; No lane passes a switch.
; CHECK-LABEL: define void @behind_switch(
; CHECK-NOT: lanes
define void @behind_switch(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  switch i32 %i, label %before [ i32 3, label %latch ]
before:
  br label %inner
inner:
  %x = phi i32 [ %i, %before ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}
