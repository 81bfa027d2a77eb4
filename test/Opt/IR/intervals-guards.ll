; What the branches on the way to a check add to an interval. The induction variable runs from 0 to
; 9. With constant operands the validity test folds, so 'if false' means that the bounds are not
; used.
; RUN: decaf-llvm --passes='print<intervals>' --emit=llvm %s 2>&1 >/dev/null \
; RUN:   | FileCheck --match-full-lines %s

declare void @decaf.check.bounds(i32, i32, ptr)

; Both halves of a true conjunction hold, whichever side the value is on.
; CHECK-LABEL: intervals before %loop in @conjunction:
; CHECK-NEXT: %i from 3 to 7
; CHECK-NEXT: if true
define void @conjunction() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %low = icmp sgt i32 %i, 2
  %high = icmp sge i32 7, %i
  %guard = and i1 %low, %high
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Either half of a false conjunction may be true.
; CHECK-LABEL: intervals before %loop in @false_conjunction:
; CHECK-NEXT: %i from 0 to 9
; CHECK-NEXT: if true
define void @false_conjunction() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %low = icmp sgt i32 %i, 2
  %high = icmp sge i32 7, %i
  %guard = and i1 %low, %high
  br i1 %guard, label %latch, label %then
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Either half of a true disjunction may be false.
; CHECK-LABEL: intervals before %loop in @disjunction:
; CHECK-NEXT: %i from 0 to 9
; CHECK-NEXT: if true
define void @disjunction() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %low = icmp sgt i32 %i, 2
  %high = icmp sge i32 7, %i
  %guard = or i1 %low, %high
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A negated test gives the opposite fact.
; CHECK-LABEL: intervals before %loop in @negation:
; CHECK-NEXT: %i from 4 to 9
; CHECK-NEXT: if true
define void @negation() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %low = icmp slt i32 %i, 4
  %guard = xor i1 %low, true
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A block that both arms reach learns nothing from the branch.
; CHECK-LABEL: intervals before %loop in @after_merge:
; CHECK-NEXT: %i from 0 to 9
; CHECK-NEXT: if true
define void @after_merge(i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %guard = icmp slt i32 %i, 4
  br i1 %guard, label %left, label %right
left:
  br i1 %c, label %latch, label %exit
right:
  br i1 %c, label %latch, label %exit
latch:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Nor does a block that can be entered from two different tests.
; CHECK-LABEL: intervals before %loop in @two_ways_in:
; CHECK-NEXT: %i from 0 to 9
; CHECK-NEXT: if true
define void @two_ways_in() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %low = icmp slt i32 %i, 4
  br i1 %low, label %then, label %second
second:
  %high = icmp sgt i32 %i, 6
  br i1 %high, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An inequality removes only an end that equals the limit.
; CHECK-LABEL: intervals before %loop in @unequal:
; CHECK-NEXT: %i from 1 to 9
; CHECK-NEXT: if true
define void @unequal() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %guard = icmp ne i32 %i, 0
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A limit that varies excludes no particular value.
; CHECK-LABEL: intervals before %loop in @unequal_to_varying:
; CHECK-NEXT: %i from 0 to 9
; CHECK-NEXT: if true
define void @unequal_to_varying(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %any = load i32, ptr %p
  %limit = and i32 %any, 3
  %guard = icmp ne i32 %i, %limit
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Without sign, what is below a natural limit is natural too.
; CHECK-LABEL: intervals before %loop in @unsigned_below:
; CHECK-NEXT: %any from 0 to 4
; CHECK-NEXT: if true
define void @unsigned_below(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %any = load i32, ptr %p
  %guard = icmp ult i32 %any, 5
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %any, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Without sign, what is above a limit may be negative.
; CHECK-LABEL: intervals before %loop in @unsigned_above:
; CHECK-NEXT: %any from no bound to no bound
define void @unsigned_above(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %any = load i32, ptr %p
  %guard = icmp ugt i32 %any, 5
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %any, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Without sign, a negative limit lets negative values through.
; CHECK-LABEL: intervals before %loop in @unsigned_negative_limit:
; CHECK-NEXT: %any from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @unsigned_negative_limit(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %any = load i32, ptr %p
  %guard = icmp ult i32 %any, -5
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %any, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So does a limit of unknown sign.
; CHECK-LABEL: intervals before %loop in @unsigned_unknown_limit:
; CHECK-NEXT: %i from 0 to 9
; CHECK-NEXT: if true
define void @unsigned_unknown_limit(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %any = load i32, ptr %p
  %guard = icmp ult i32 %i, %any
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A bound that comes from a limit is valid only if the limit is.
; CHECK-LABEL: intervals before %loop in @invalid_limit:
; CHECK-NEXT: %i from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @invalid_limit() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %below = add i32 %i, -1
  %limit = lshr i32 %below, 1
  %guard = icmp slt i32 %i, %limit
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A test of a difference is a test of the value.
; CHECK-LABEL: intervals before %loop in @offset:
; CHECK-NEXT: %i from 3 to 9
; CHECK-NEXT: if true
define void @offset() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %moved = sub i32 %i, 3
  %guard = icmp sge i32 %moved, 0
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A test of a sum that wraps says nothing of the value.
; CHECK-LABEL: intervals before %loop in @offset_wraps:
; CHECK-NEXT: %i from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @offset_wraps() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %moved = add i32 %i, 2147483640
  %guard = icmp slt i32 %moved, 2147483642
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An offset that varies is not known before the loop.
; CHECK-LABEL: intervals before %loop in @offset_varies:
; CHECK-NEXT: %i from 0 to 9
; CHECK-NEXT: if true
define void @offset_varies(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %any = load i32, ptr %p
  %moved = add i32 %i, %any
  %guard = icmp slt i32 %moved, 5
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The sum of an unbounded value may wrap.
; CHECK-LABEL: intervals before %loop in @offset_of_unbounded:
; CHECK-NEXT: %any from no bound to no bound
define void @offset_of_unbounded(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %any = load i32, ptr %p
  %moved = add i32 %any, 3
  %guard = icmp slt i32 %moved, 5
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %any, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
