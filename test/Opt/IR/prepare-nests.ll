; Loop-invariant code motion and privatization of sums, ahead of the polyhedral model.
; RUN: decaf-llvm --passes=prepare-nests --emit=llvm %s | FileCheck %s

@a = global [1000 x i32] zeroinitializer
@g = global i32 0
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)
declare i32 @pure(i32) memory(none)

; A scalar that the nest only reads is loaded once, without the promises that held only where it
; was.
; CHECK-LABEL: @hoisted(
; CHECK-NEXT: entry:
; CHECK-NEXT: %v = load i32, ptr @g, align 4{{$}}
; CHECK-NEXT: %product = mul i32 %v, %v
; CHECK-NEXT: br label %outer
define void @hoisted(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %v = load i32, ptr @g, !noundef !{}
  %again = load i32, ptr @g
  %product = mul i32 %v, %again
  store i32 %product, ptr @a
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A scalar that the nest writes stays.
; CHECK-LABEL: @stored(
; CHECK: body:
; CHECK-NEXT: %v = load
define void @stored(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %v = load i32, ptr @g
  store i32 %j, ptr @g
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A fill writes it too.
; CHECK-LABEL: @filled(
; CHECK: body:
; CHECK-NEXT: %v = load
define void @filled(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %v = load i32, ptr @g
  call void @llvm.memset.p0.i64(ptr @g, i8 1, i64 4, i1 false)
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; So may any other instruction that writes memory.
; CHECK-LABEL: @exchanged(
; CHECK: body:
; CHECK-NEXT: %v = load
define void @exchanged(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %v = load i32, ptr @g
  %old = atomicrmw add ptr @g, i32 1 monotonic
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A store through an unknown pointer may write it.
; CHECK-LABEL: @unknown_store(
; CHECK: body:
; CHECK-NEXT: %v = load
define void @unknown_store(i32 %n, ptr %p) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %v = load i32, ptr @g
  store i32 %j, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A load that is wider than the variable is not safe to speculate.
; CHECK-LABEL: @wider(
; CHECK: body:
; CHECK-NEXT: %v = load
define void @wider(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %v = load i64, ptr @g
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A division that may trap stays.
; CHECK-LABEL: @division(
; CHECK: body:
; CHECK-NEXT: %v = sdiv
define void @division(i32 %n, i32 %d) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %v = sdiv i32 %n, %d
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A nest with a call will have no model, so it is not prepared.
; CHECK-LABEL: @calls(
; CHECK: body:
; CHECK-NEXT: %v = load
define void @calls(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %v = load i32, ptr @g
  %w = call i32 @pure(i32 %j)
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; The inner sum starts from zero and is added afterwards; its partial sums are new, so they may
; wrap.
; CHECK-LABEL: @private_sum(
; CHECK: %sum = phi i32 [ 0, %before ]
; CHECK: %step = add i32 %sum, %j
; CHECK: latch:
; CHECK: add i32 %total, %sum.lcssa
define i32 @private_sum(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %total = phi i32 [ 0, %entry ], [ %sum, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %sum = phi i32 [ %total, %before ], [ %step, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %step = add nsw i32 %sum, %j
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret i32 %total
}

; The running sum is stored, so it must include the total.
; CHECK-LABEL: @sum_observed(
; CHECK: %sum = phi i32 [ %total, %before ]
define i32 @sum_observed(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %total = phi i32 [ 0, %entry ], [ %sum, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %sum = phi i32 [ %total, %before ], [ %step, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  store i32 %sum, ptr @a
  %step = add i32 %sum, %j
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret i32 %total
}

; The same holds for its next value.
; CHECK-LABEL: @step_observed(
; CHECK: %sum = phi i32 [ %total, %before ]
define i32 @step_observed(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %total = phi i32 [ 0, %entry ], [ %sum, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %sum = phi i32 [ %total, %before ], [ %step, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %step = add i32 %sum, %j
  store i32 %step, ptr @a
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret i32 %total
}

; A product cannot start from zero.
; CHECK-LABEL: @product(
; CHECK: %sum = phi i32 [ %total, %before ]
define i32 @product(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %total = phi i32 [ 0, %entry ], [ %sum, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %sum = phi i32 [ %total, %before ], [ %step, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %step = mul i32 %sum, %j
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret i32 %total
}

; A phi of the outer loop is no sum of the inner one, though it leaves through the inner loop's
; exit.
; CHECK-LABEL: @outer_phi(
; CHECK: %total = phi i32 [ 0, %entry ]
; CHECK-NOT: %sum
define void @outer_phi(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %total = phi i32 [ 0, %entry ], [ %step, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %out = phi i32 [ %total, %inner ]
  %step = add i32 %total, %out
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; This loop leaves after its step, from a block that is not its header.
; CHECK-LABEL: @late_exit(
; CHECK: %sum = phi i32 [ %total, %before ]
define i32 @late_exit(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %total = phi i32 [ 0, %entry ], [ %out, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %next ]
  %sum = phi i32 [ %total, %before ], [ %step, %next ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %step = add i32 %sum, %j
  %stop = icmp eq i32 %j, 7
  br i1 %stop, label %latch, label %next
next:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %out = phi i32 [ %sum, %inner ], [ 0, %body ]
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret i32 %total
}
