; Outer-loop vectorization: inner loops whose work cannot be done ahead of time.
; Stress mode sets the cost model aside, and makes batches of four.
; RUN: decaf-llvm -march=x86-64 --passes=lanes -mllvm -decaf-stress=1 --emit=llvm %s | FileCheck %s

@a = global [100 x i32] zeroinitializer

declare i32 @opaque() memory(inaccessiblemem: readwrite)
declare void @decaf.check.bounds(i32, i32, ptr) memory(inaccessiblemem: readwrite)
declare void @decaf.check.divisor(i32, ptr) memory(inaccessiblemem: readwrite)

; A batch must not write.
; CHECK-LABEL: define void @store(
; CHECK-NOT: lanes
define void @store(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  store i32 %x, ptr @a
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

; Nor may it call.
; CHECK-LABEL: define void @call(
; CHECK-NOT: lanes
define void @call(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %o = call i32 @opaque()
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

; Only the listed intrinsics are known to take vectors for all their operands.
; CHECK-LABEL: define void @other_intrinsic(
; CHECK-NOT: lanes
define void @other_intrinsic(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = call i32 @llvm.ctlz.i32(i32 %x, i1 true)
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; An iteration may write what a later lane has already read.
; CHECK-LABEL: define void @array_written_later(
; CHECK-NOT: lanes
define void @array_written_later(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %p = getelementptr i32, ptr @a, i32 %x
  %y = load i32, ptr %p
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  store i32 %i, ptr @a
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A call may write it too.
; CHECK-LABEL: define void @array_written_by_call(
; CHECK-NOT: lanes
define void @array_written_by_call(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %p = getelementptr i32, ptr @a, i32 %x
  %y = load i32, ptr %p
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  call void @llvm.memset.p0.i64(ptr @a, i8 0, i64 8, i1 false)
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; There is no size to clamp to.
; CHECK-LABEL: define void @unknown_array(
; CHECK-NOT: lanes
define void @unknown_array(i32 %n, ptr %u) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = load i32, ptr %u
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A volatile load must run exactly as often as written.
; CHECK-LABEL: define void @volatile(
; CHECK-NOT: lanes
define void @volatile(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = load volatile i32, ptr @a
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; Lanes hold no pointers.
; CHECK-LABEL: define void @pointer_load(
; CHECK-NOT: lanes
define void @pointer_load(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %p = load ptr, ptr @a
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

; The same holds for a phi.
; CHECK-LABEL: define void @pointer_phi(
; CHECK-NOT: lanes
define void @pointer_phi(i32 %n, ptr %u) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %p = phi ptr [ @a, %outer ], [ %u, %inner ]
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

; The same holds for an operand.
; CHECK-LABEL: define void @pointer_operand(
; CHECK-NOT: lanes
define void @pointer_operand(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %p = getelementptr i32, ptr @a, i32 %x
  %y = ptrtoint ptr %p to i32
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; There are no vectors of vectors.
; CHECK-LABEL: define void @vector_value(
; CHECK-NOT: lanes
define void @vector_value(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %pair = bitcast i32 %x to <2 x i16>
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

; The inner loop starts from the result of a call.
; CHECK-LABEL: define void @unknown_start(
; CHECK-NOT: lanes
define void @unknown_start(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %o = call i32 @opaque()
  %start = add i32 %o, %i
  br label %inner
inner:
  %x = phi i32 [ %start, %outer ], [ %y, %inner ]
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

; A subscript comes from a call.
; CHECK-LABEL: define void @unknown_subscript(
; CHECK-NOT: lanes
define void @unknown_subscript(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %o = call i32 @opaque()
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %p = getelementptr i32, ptr @a, i32 %o
  %y = load i32, ptr %p
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A checked value comes from a call.
; CHECK-LABEL: define void @unknown_check(
; CHECK-NOT: lanes
define void @unknown_check(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %o = call i32 @opaque()
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  call void @decaf.check.divisor(i32 %o, ptr null)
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

; The inner loop hands on a value that comes from a call.
; CHECK-LABEL: define void @unknown_result(
; CHECK-NOT: lanes
define void @unknown_result(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %o = call i32 @opaque()
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %r = phi i32 [ %o, %inner ]
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; The inner loop ends by a test that comes from a call.
; CHECK-LABEL: define void @unknown_exit(
; CHECK-NOT: lanes
define void @unknown_exit(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %o = call i32 @opaque()
  %again = trunc i32 %o to i1
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}
