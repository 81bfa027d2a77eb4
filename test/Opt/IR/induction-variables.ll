; Every spelling of one induction variable is recognized alike, here by 'split'.
; RUN: decaf-llvm --passes=split --emit=llvm %s | FileCheck %s

@a = global [1000 x i32] zeroinitializer

; CHECK-LABEL: define void @adds(
; CHECK: %early = icmp sge i32 %i.start,
define void @adds(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %i = phi i32 [ %n, %entry ], [ %i.next, %latch ]
  %late = icmp slt i32 %i, %k
  br i1 %late, label %arm, label %latch
arm:
  %p = getelementptr inbounds i32, ptr @a, i32 %i
  store i32 1, ptr %p
  br label %latch
latch:
  %i.next = add nsw i32 %i, -1
  %more = icmp sge i32 %i.next, 0
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; CHECK-LABEL: define void @commuted(
; CHECK: %early = icmp sge i32 %i.start,
define void @commuted(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %i = phi i32 [ %n, %entry ], [ %i.next, %latch ]
  %late = icmp slt i32 %i, %k
  br i1 %late, label %arm, label %latch
arm:
  %p = getelementptr inbounds i32, ptr @a, i32 %i
  store i32 1, ptr %p
  br label %latch
latch:
  %i.next = add nsw i32 -1, %i
  %more = icmp sge i32 %i.next, 0
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; CHECK-LABEL: define void @subtracts(
; CHECK: %early = icmp sge i32 %i.start,
define void @subtracts(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %i = phi i32 [ %n, %entry ], [ %i.next, %latch ]
  %late = icmp slt i32 %i, %k
  br i1 %late, label %arm, label %latch
arm:
  %p = getelementptr inbounds i32, ptr @a, i32 %i
  store i32 1, ptr %p
  br label %latch
latch:
  %i.next = sub nsw i32 %i, 1
  %more = icmp sge i32 %i.next, 0
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; This step is 2^31 upwards, though its negation wraps to a negative number.
; CHECK-LABEL: define void @subtracts_lowest(
; CHECK: %early = icmp slt i32 %i.start,
define void @subtracts_lowest(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %i = phi i32 [ %n, %entry ], [ %i.next, %latch ]
  %late = icmp slt i32 %i, %k
  br i1 %late, label %arm, label %latch
arm:
  %p = getelementptr inbounds i32, ptr @a, i32 %i
  store i32 1, ptr %p
  br label %latch
latch:
  %i.next = sub nsw i32 %i, -2147483648
  %more = icmp sge i32 %i.next, 0
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Subtraction does not commute.
; CHECK-LABEL: define void @alternates(
; CHECK-NOT: %early
define void @alternates(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %i = phi i32 [ %n, %entry ], [ %i.next, %latch ]
  %late = icmp slt i32 %i, %k
  br i1 %late, label %arm, label %latch
arm:
  %p = getelementptr inbounds i32, ptr @a, i32 %i
  store i32 1, ptr %p
  br label %latch
latch:
  %i.next = sub nsw i32 1, %i
  %more = icmp sge i32 %i.next, 0
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Without 'nsw' it is an induction variable, but may wrap.
; CHECK-LABEL: define void @may_wrap(
; CHECK-NOT: %early
define void @may_wrap(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %i = phi i32 [ %n, %entry ], [ %i.next, %latch ]
  %late = icmp slt i32 %i, %k
  br i1 %late, label %arm, label %latch
arm:
  %p = getelementptr inbounds i32, ptr @a, i32 %i
  store i32 1, ptr %p
  br label %latch
latch:
  %i.next = sub i32 %i, 1
  %more = icmp sge i32 %i.next, 0
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
