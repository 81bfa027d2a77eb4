; The intervals of induction variables that the loop tests. With constant operands the validity test
; folds, so 'if false' means that the bounds are not used.
; RUN: decaf-llvm --passes='print<intervals>' --emit=llvm %s 2>&1 >/dev/null \
; RUN:   | FileCheck --match-full-lines %s

declare void @decaf.check.bounds(i32, i32, ptr)

; A variable that falls lies between the limit and its start.
; CHECK-LABEL: intervals before %loop in @falling:
; CHECK-NEXT: %x from 0 to 9
; CHECK-NEXT: if true
define void @falling() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 9, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add i32 %x, -1
  %test = icmp sge i32 %next, 0
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; The loop repeats on whichever outcome leads to its header.
; CHECK-LABEL: intervals before %loop in @exit_on_true:
; CHECK-NEXT: %x from 0 to 9
; CHECK-NEXT: if true
define void @exit_on_true() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add i32 %x, 1
  %test = icmp sge i32 %next, 10
  br i1 %test, label %exit, label %loop
exit:
  ret void
}

; A constant step stops at its last multiple.
; CHECK-LABEL: intervals before %loop in @whole_steps:
; CHECK-NEXT: %x from 1 to 7
; CHECK-NEXT: if true
define void @whole_steps() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 1, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add i32 %x, 3
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; The first iteration runs even if the start is past the limit.
; CHECK-LABEL: intervals before %loop in @first_iteration:
; CHECK-NEXT: %x from 50 to 50
; CHECK-NEXT: if true
define void @first_iteration() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 50, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add i32 %x, 1
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; A test of the old value lets one more step through.
; CHECK-LABEL: intervals before %loop in @tests_old_value:
; CHECK-NEXT: %x from 0 to 10
; CHECK-NEXT: if true
define void @tests_old_value() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add i32 %x, 1
  %test = icmp slt i32 %x, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; A step that is known only at run time must not be negative, and may be zero.
; CHECK-LABEL: intervals before %loop in @unknown_step:
; CHECK-NEXT: %x from 0 to sub(9, srem(9, smax(%n, 1)))
; CHECK-NEXT: if {{.*}}sgt(%n, -1){{.*}}
define void @unknown_step(i32 %n) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add nsw i32 %x, %n
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; A step that may be anything gives no direction.
; CHECK-LABEL: intervals before %loop in @unbounded_step:
; CHECK-NEXT: %x from no bound to no bound
define void @unbounded_step(ptr %p) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %any = load i32, ptr %p
  %next = add nsw i32 %x, %any
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; The bounds are valid only if those of the step are.
; CHECK-LABEL: intervals before %loop in @invalid_step:
; CHECK-NEXT: %x from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @invalid_step(ptr %p) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %any = load i32, ptr %p
  %bits = and i32 %any, 3
  %below = add i32 %bits, -1
  %step = lshr i32 %below, 1
  %next = add nsw i32 %x, %step
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; The bounds are valid only if those of the limit are.
; CHECK-LABEL: intervals before %loop in @invalid_limit:
; CHECK-NEXT: %x from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @invalid_limit() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %limit = lshr i32 -8, 1
  %next = add nsw i32 %x, 1
  %test = icmp slt i32 %next, %limit
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; The last step may wrap, and pass the test again.
; CHECK-LABEL: intervals before %loop in @last_step_wraps:
; CHECK-NEXT: %x from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @last_step_wraps() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add i32 %x, 1000
  %test = icmp slt i32 %next, 2147483647
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; Without a limit, a variable that lacks 'nsw' wraps in the end.
; CHECK-LABEL: intervals before %loop in @no_limit:
; CHECK-NEXT: %x from no bound to no bound
define void @no_limit(i32 %n) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add i32 %x, 1
  %test = icmp ne i32 %n, 0
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; So may one whose step has no upper bound.
; CHECK-LABEL: intervals before %loop in @large_step_wraps:
; CHECK-NEXT: %x from no bound to no bound
define void @large_step_wraps(ptr %p) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %any = load i32, ptr %p
  %step = call i32 @llvm.smax.i32(i32 %any, i32 1)
  %next = add i32 %x, %step
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; Several steps in one direction are bounded by the test, but not by a multiple of either.
; CHECK-LABEL: intervals before %loop in @two_steps:
; CHECK-NEXT: %x from 0 to 9
; CHECK-NEXT: if true
define void @two_steps() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %half = add nsw i32 %x, 2
  %next = add nsw i32 %half, 1
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; Several steps need 'nsw', since only one is tested for overflow.
; CHECK-LABEL: intervals before %loop in @two_steps_wrap:
; CHECK-NEXT: %x from no bound to no bound
define void @two_steps_wrap() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %half = add i32 %x, 2147483647
  %next = add i32 %half, 1
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; Steps in both directions give no lower bound.
; CHECK-LABEL: intervals before %loop in @opposite_steps:
; CHECK-NEXT: %x from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @opposite_steps(i1 %c) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %up = add nsw i32 %x, 1
  %down = sub nsw i32 %x, 1
  %next = select i1 %c, i32 %up, i32 %down
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; A variable that is sometimes set afresh does not only rise.
; CHECK-LABEL: intervals before %loop in @reset_if_true:
; CHECK-NEXT: %x from no bound to no bound
define void @reset_if_true(i1 %c) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %up = add nsw i32 %x, 1
  %next = select i1 %c, i32 -5, i32 %up
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; The same holds for the other operand of the select.
; CHECK-LABEL: intervals before %loop in @reset_if_false:
; CHECK-NEXT: %x from no bound to no bound
define void @reset_if_false(i1 %c) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %up = add nsw i32 %x, 1
  %next = select i1 %c, i32 %up, i32 -5
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; The same holds for a phi.
; CHECK-LABEL: intervals before %loop in @reset_in_branch:
; CHECK-NEXT: %x from no bound to no bound
define void @reset_in_branch(i1 %c) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %latch ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %up = add nsw i32 %x, 1
  br i1 %c, label %then, label %latch
then:
  br label %latch
latch:
  %next = phi i32 [ %up, %loop ], [ -5, %then ]
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; A chain that is too long to follow may start anywhere.
; CHECK-LABEL: intervals before %loop in @deep_chain:
; CHECK-NEXT: %x from no bound to no bound
define void @deep_chain(ptr %p) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %any = load i32, ptr %p
  %a = add nsw i32 %any, 1
  %b = add nsw i32 %a, 1
  %d = add nsw i32 %b, 1
  %e = add nsw i32 %d, 1
  %next = add nsw i32 %e, 1
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; A multiplication is no step.
; CHECK-LABEL: intervals before %loop in @multiplied:
; CHECK-NEXT: %x from no bound to no bound
define void @multiplied() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 1, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = mul nsw i32 %x, 2
  %test = icmp sgt i32 %next, -10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; Nor is subtracting the variable from something.
; CHECK-LABEL: intervals before %loop in @reflected:
; CHECK-NEXT: %x from no bound to no bound
define void @reflected() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 1, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = sub nsw i32 5, %x
  %test = icmp sgt i32 %next, -10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; A variable with no step at all is left unbounded.
; CHECK-LABEL: intervals before %loop in @constant:
; CHECK-NEXT: %x from no bound to no bound
define void @constant(i32 %n, i1 %c) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 1, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = select i1 %c, i32 %x, i32 %x
  %test = icmp slt i32 %n, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}
