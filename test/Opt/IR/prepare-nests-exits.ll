; Final value replacement: where a counted loop leaves its induction variable.
; RUN: decaf-llvm --passes=prepare-nests --emit=llvm %s | FileCheck %s

@g = global i32 0

; It ends at the limit, or at its start if the loop never runs.
; CHECK-LABEL: @below(
; CHECK: [[END:%.*]] = call i32 @llvm.smax.i32(i32 %s, i32 %n)
; CHECK-NEXT: store i32 [[END]]
define void @below(i32 %n, i32 %s) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ %s, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  store i32 %j, ptr @g
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; An inclusive limit is passed by one.
; CHECK-LABEL: @down_to(
; CHECK: [[PAST:%.*]] = add i32 %n, -1
; CHECK-NEXT: [[END:%.*]] = call i32 @llvm.smin.i32(i32 %s, i32 [[PAST]])
; CHECK-NEXT: store i32 [[END]]
define void @down_to(i32 %n, i32 %s) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ %s, %before ], [ %j.next, %body ]
  %j.more = icmp sge i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %j.next = sub i32 %j, 1
  br label %inner
latch:
  store i32 %j, ptr @g
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Another phi of the header keeps its own final value.
; CHECK-LABEL: @other_phi(
; CHECK: store i32 %last.lcssa
define void @other_phi(i32 %n, i32 %s) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ %s, %before ], [ %j.next, %body ]
  %last = phi i32 [ 0, %before ], [ %j, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  store i32 %last, ptr @g
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A step of two may pass the limit.
; CHECK-LABEL: @step_two(
; CHECK: latch:
; CHECK-NEXT: %j.lcssa = phi i32
; CHECK-NEXT: store i32 %j.lcssa
define void @step_two(i32 %n, i32 %s) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ %s, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %j.next = add i32 %j, 2
  br label %inner
latch:
  store i32 %j, ptr @g
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; So may a step of minus two.
; CHECK-LABEL: @step_minus_two(
; CHECK: latch:
; CHECK-NEXT: %j.lcssa = phi i32
; CHECK-NEXT: store i32 %j.lcssa
define void @step_minus_two(i32 %n, i32 %s) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ %s, %before ], [ %j.next, %body ]
  %j.more = icmp sgt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %j.next = sub i32 %j, 2
  br label %inner
latch:
  store i32 %j, ptr @g
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; An unsigned test does not end at the signed maximum.
; CHECK-LABEL: @unsigned(
; CHECK: latch:
; CHECK-NEXT: %j.lcssa = phi i32
; CHECK-NEXT: store i32 %j.lcssa
define void @unsigned(i32 %n, i32 %s) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ %s, %before ], [ %j.next, %body ]
  %j.more = icmp ult i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  store i32 %j, ptr @g
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; The limit changes while the loop runs.
; CHECK-LABEL: @varying_limit(
; CHECK: latch:
; CHECK-NEXT: %j.lcssa = phi i32
; CHECK-NEXT: store i32 %j.lcssa
define void @varying_limit(i32 %n, i32 %s) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ %s, %before ], [ %j.next, %body ]
  %limit = load i32, ptr @g
  %j.more = icmp slt i32 %j, %limit
  br i1 %j.more, label %body, label %latch
body:
  store i32 0, ptr @g
  %j.next = add i32 %j, 1
  br label %inner
latch:
  store i32 %j, ptr @g
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; This loop ends when its test holds.
; CHECK-LABEL: @leaves_if_true(
; CHECK: latch:
; CHECK-NEXT: %j.lcssa = phi i32
; CHECK-NEXT: store i32 %j.lcssa
define void @leaves_if_true(i32 %n, i32 %s) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ %s, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %latch, label %body
body:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  store i32 %j, ptr @g
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; This one may end before the limit.
; CHECK-LABEL: @second_exit(
; CHECK: latch:
; CHECK-NEXT: %j.lcssa = phi i32
; CHECK-NEXT: store i32 %j.lcssa
define void @second_exit(i32 %n, i32 %s) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ %s, %before ], [ %j.next, %next ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %stop = icmp eq i32 %j, 7
  br i1 %stop, label %latch, label %next
next:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  store i32 %j, ptr @g
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A loop that an indirect branch enters has no preheader to compute anything in.
; CHECK-LABEL: @no_preheader(
; CHECK: body:
; CHECK-NEXT: %v = load
define void @no_preheader(i32 %n, ptr %to) {
entry:
  indirectbr ptr %to, [label %outer, label %exit]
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
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; The test is on the outer loop's induction variable.
; CHECK-LABEL: @outer_test(
; CHECK: latch:
; CHECK-NEXT: %j.lcssa = phi i32
; CHECK-NEXT: store i32 %j.lcssa
define void @outer_test(i32 %n, i32 %s) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ %s, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %i, %s
  br i1 %j.more, label %body, label %latch
body:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  store i32 %j, ptr @g
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}
