; Outer-loop vectorization: the paths by which lanes reach an inner loop.
; Stress mode sets the cost model aside, and makes batches of four.
; RUN: decaf-llvm -march=x86-64 --passes=lanes -mllvm -decaf-stress=1 --emit=llvm %s | FileCheck %s

@a = global [100 x i32] zeroinitializer

declare i32 @opaque() memory(inaccessiblemem: readwrite)

; Both loops give results, and the refund waits for the last lane that entered either.
; CHECK-LABEL: define void @two_loops(
; CHECK: lanes.batch:
; CHECK: lanes.done:
; CHECK: [[ENTERED:%.*]] = or i4
; CHECK-NOT: select <4 x i1> zeroinitializer
; CHECK: @llvm.ctlz.i4(i4 [[ENTERED]],
; CHECK-NOT: select <4 x i1> zeroinitializer
; CHECK: lanes.ready:
define void @two_loops(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %first
first:
  %t = phi i32 [ %i, %outer ], [ %half, %first ]
  %half = lshr i32 %t, 1
  %large = icmp ugt i32 %half, 99
  br i1 %large, label %first, label %before
before:
  br label %inner
inner:
  %x = phi i32 [ %half, %before ], [ %y, %inner ]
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

; An indirect branch leaves no one place in which to skip the inner loop.
; CHECK-LABEL: define void @no_preheader(
; CHECK-NOT: lanes
define void @no_preheader(i32 %n, i1 %c, ptr %u) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br i1 %c, label %inner, label %side
side:
  indirectbr ptr %u, [label %inner]
inner:
  %x = phi i32 [ %i, %side ], [ 0, %outer ], [ %y, %inner ]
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

; Lanes that meet an unknown branch are dropped, and the others go on.
; CHECK-LABEL: define void @one_path_unknown(
; CHECK: lanes.loop:
define void @one_path_unknown(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %odd = trunc i32 %i to i1
  br i1 %odd, label %ask, label %before
ask:
  %o = call i32 @opaque()
  %t = trunc i32 %o to i1
  br i1 %t, label %before, label %latch
before:
  %start = add i32 %i, 1
  br label %inner
inner:
  %x = phi i32 [ %start, %before ], [ %y, %inner ]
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

; Phis that lanes cannot hold do not stop them, if the inner loop needs none.
; CHECK-LABEL: define void @unknown_values_at_join(
; CHECK: lanes.batch:
; CHECK-NOT: <4 x {{ptr|[{]}}
; CHECK: lanes.loop:
define void @unknown_values_at_join(i32 %n, ptr %u, { i32, i32 } %both) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %odd = trunc i32 %i to i1
  br i1 %odd, label %ask, label %before
ask:
  %o = call i32 @opaque()
  br label %before
before:
  %t = phi i32 [ %o, %ask ], [ 0, %outer ]
  %p = phi ptr [ @a, %ask ], [ %u, %outer ]
  %pair = phi { i32, i32 } [ %both, %ask ], [ poison, %outer ]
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

; No lane passes an inner loop that must run in its turn.
; CHECK-LABEL: define void @behind_refused_loop(
; CHECK-NOT: lanes
define void @behind_refused_loop(i32 %n, i1 %c) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %first
first:
  store i32 0, ptr @a
  br i1 %c, label %first, label %before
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

; Lanes that skip such a loop still run.
; CHECK-LABEL: define void @beside_refused_loop(
; CHECK: lanes.loop:
define void @beside_refused_loop(i32 %n, i1 %c) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %odd = trunc i32 %i to i1
  br i1 %odd, label %first, label %before
first:
  %t = phi i32 [ %i, %outer ], [ 0, %first ]
  store i32 %t, ptr @a
  br i1 %c, label %first, label %before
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

; A lane that went back to a block that is no header would be left behind.
; CHECK-LABEL: define void @irreducible(
; CHECK-NOT: lanes
define void @irreducible(i32 %n, i1 %c) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br i1 %c, label %left, label %right
left:
  br i1 %c, label %right, label %before
right:
  br label %left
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

; The buffers would stand in every frame.
; CHECK-LABEL: define void @recursion(
; CHECK-NOT: lanes
define void @recursion(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  call void @recursion(i32 %i)
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}
