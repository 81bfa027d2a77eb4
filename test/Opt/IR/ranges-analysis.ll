; The range of each integer in the whole program. 'add 0' shows what is known at one use.
; RUN: decaf-llvm --passes='print<ranges>' --emit=llvm %s 2>&1 >/dev/null | FileCheck %s

declare i32 @callout(ptr)

declare void @decaf.check.bounds(i32, i32, ptr)
declare void @decaf.check.divisor(i32, ptr)

; Both halves of a true conjunction hold, whichever side the value is on.
; CHECK-LABEL: ranges in @conjunction:
; CHECK: %x is [3, 7]
define void @conjunction(i32 %n) {
  %low = icmp sgt i32 %n, 2
  %high = icmp sge i32 7, %n
  %guard = and i1 %low, %high
  br i1 %guard, label %then, label %exit
then:
  %x = add i32 %n, 0
  br label %exit
exit:
  ret void
}

; Either half of a false conjunction may be true.
; CHECK-LABEL: ranges in @false_conjunction:
; CHECK: %x is any value
define void @false_conjunction(i32 %n, i1 %c) {
  %low = icmp sgt i32 %n, 2
  %guard = and i1 %low, %c
  br i1 %guard, label %exit, label %then
then:
  %x = add i32 %n, 0
  br label %exit
exit:
  ret void
}

; Either half of a true disjunction may be false.
; CHECK-LABEL: ranges in @disjunction:
; CHECK: %x is any value
define void @disjunction(i32 %n) {
  %low = icmp sgt i32 %n, 2
  %high = icmp sge i32 7, %n
  %guard = or i1 %low, %high
  br i1 %guard, label %then, label %exit
then:
  %x = add i32 %n, 0
  br label %exit
exit:
  ret void
}

; The other arm learns the opposite.
; CHECK-LABEL: ranges in @else_arm:
; CHECK: %x is [-2147483648, 2]
define void @else_arm(i32 %n) {
  %guard = icmp sgt i32 %n, 2
  br i1 %guard, label %exit, label %then
then:
  %x = add i32 %n, 0
  br label %exit
exit:
  ret void
}

; A branch with one target for both outcomes tells nothing, even to a phi.
; CHECK-LABEL: ranges in @same_target:
; CHECK: %x is any value
define void @same_target(i32 %n) {
entry:
  %guard = icmp sgt i32 %n, 2
  br i1 %guard, label %exit, label %exit
exit:
  %x = phi i32 [ %n, %entry ], [ %n, %entry ]
  ret void
}

; A block that both arms reach learns nothing.
; CHECK-LABEL: ranges in @merge:
; CHECK: %x is any value
define void @merge(i32 %n) {
  %guard = icmp sgt i32 %n, 2
  br i1 %guard, label %then, label %exit
then:
  br label %exit
exit:
  %x = add i32 %n, 0
  ret void
}

; A comparison of pointers gives no fact.
; CHECK-LABEL: ranges in @pointers:
; CHECK: %x is [1, 2]
define void @pointers(ptr %p, ptr %q) {
  %same = icmp eq ptr %p, %q
  %r = select i1 %same, ptr %p, ptr %q
  %x = select i1 %same, i32 1, i32 2
  ret void
}

; A select's condition holds for its own operand only.
; CHECK-LABEL: ranges in @select:
; CHECK: %x is [0, 9]
; CHECK: %y is any value
define void @select(i32 %n) {
  %guard = icmp ult i32 %n, 10
  %x = select i1 %guard, i32 %n, i32 0
  %y = add i32 %n, 0
  ret void
}

; A bounds check holds after it, and not before.
; CHECK-LABEL: ranges in @checked:
; CHECK: %before is any value
; CHECK: %after is [0, 9]
define void @checked(i32 %n) {
  %before = add i32 %n, 0
  call void @decaf.check.bounds(i32 %n, i32 10, ptr null)
  %after = add i32 %n, 0
  ret void
}

; A divisor check has no length.
; CHECK-LABEL: ranges in @divisor:
; CHECK: %x is any value
define void @divisor(i32 %n) {
  call void @decaf.check.divisor(i32 %n, ptr null)
  %x = add i32 %n, 0
  ret void
}

; A check of a constant says nothing of the constant's uses elsewhere.
; CHECK-LABEL: ranges in @constant_checked:
; CHECK: %x is [77, 77]
define void @constant_checked() {
  %x = add i32 77, 0
  ret void
}

define void @fails() {
  call void @decaf.check.bounds(i32 77, i32 10, ptr null)
  ret void
}

; A constant expression may be anything.
; CHECK-LABEL: ranges in @expression:
; CHECK: %x is any value
define void @expression() {
  %x = add i32 ptrtoint (ptr @callout to i32), 0
  ret void
}

; An induction variable is widened to a landmark, so that the analysis ends.
; CHECK-LABEL: ranges in @counts:
; CHECK: %i is [0, 127]
define void @counts() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 100
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Widening stops at the ends of the type.
; CHECK-LABEL: ranges in @bytes:
; CHECK: %up is any value
; CHECK: %down is any value
define void @bytes() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %up = phi i8 [ 0, %entry ], [ %up.next, %loop ]
  %down = phi i8 [ 0, %entry ], [ %down.next, %loop ]
  %up.next = add i8 %up, 1
  %down.next = add i8 %down, -1
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; It does so too where the type ends between two landmarks.
; CHECK-LABEL: ranges in @odd_width:
; CHECK: %i is [0, 2047]
define void @odd_width() {
entry:
  br label %loop
loop:
  %i = phi i12 [ 0, %entry ], [ %next, %body ]
  %more = icmp slt i12 %i, 2000
  br i1 %more, label %body, label %exit
body:
  %next = add i12 %i, 1
  br label %loop
exit:
  ret void
}

; An internal function gets only the arguments of its calls.
; CHECK-LABEL: ranges in @closed:
; CHECK: %n is [3, 5]
; CHECK: @closed returns [3, 5]
define internal i32 @closed(i32 %n) {
  ret i32 %n
}

; An external one may get any.
; CHECK-LABEL: ranges in @open:
; CHECK: %n is any value
define i32 @open(i32 %n) {
  ret i32 %n
}

; So may one whose address is taken.
; CHECK-LABEL: ranges in @given_away:
; CHECK: %n is any value
define internal i32 @given_away(i32 %n) {
  ret i32 %n
}

; A callout may return anything.
; CHECK-LABEL: ranges in @caller:
; CHECK: %known is [3, 5]
; CHECK: %unknown is any value
define void @caller() {
  %known = call i32 @closed(i32 3)
  call i32 @closed(i32 5)
  call i32 @open(i32 1)
  call i32 @given_away(i32 1)
  %unknown = call i32 @callout(ptr @given_away)
  ret void
}
