; The intervals of variables that the loop bounds only indirectly. With constant operands the
; validity test folds, so 'if false' means that the bounds are not used.
; RUN: decaf-llvm --passes='print<intervals>' --emit=llvm %s 2>&1 >/dev/null \
; RUN:   | FileCheck --match-full-lines %s

declare void @decaf.check.bounds(i32, i32, ptr)

; An untested variable takes as many steps as the tested one.
; CHECK-LABEL: intervals before %loop in @follower:
; CHECK-NEXT: %x from 0 to 27
; CHECK-NEXT: if true
define void @follower() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add i32 %x, 3
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Its least step says nothing of how far it gets.
; CHECK-LABEL: intervals before %loop in @follower_varies:
; CHECK-NEXT: %x from 0 to no bound
; CHECK-NEXT: if true
define void @follower_varies(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %any = load i32, ptr %p
  %step = and i32 %any, 3
  %next = add nsw i32 %x, %step
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Nor does one of its two steps.
; CHECK-LABEL: intervals before %loop in @follower_steps_twice:
; CHECK-NEXT: %x from 0 to no bound
; CHECK-NEXT: if true
define void @follower_steps_twice() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %half = add nsw i32 %x, 20
  %next = add nsw i32 %half, 1
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Only a variable that moves by one counts the iterations.
; CHECK-LABEL: intervals before %loop in @leader_strides:
; CHECK-NEXT: %x from 0 to no bound
; CHECK-NEXT: if true
define void @leader_strides(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add nsw i32 %x, 3
  %i.next = add nsw i32 %i, %n
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; It must have a limit itself.
; CHECK-LABEL: intervals before %loop in @leader_unbounded:
; CHECK-NEXT: %x from 0 to no bound
; CHECK-NEXT: if true
define void @leader_unbounded(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add nsw i32 %x, 3
  %any = load i32, ptr %p
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %any
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Its bounds must be valid.
; CHECK-LABEL: intervals before %loop in @leader_invalid:
; CHECK-NEXT: %x from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @leader_invalid() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add nsw i32 %x, 0
  %limit = lshr i32 -8, 1
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %limit
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A test of the old value is used only with a fixed step.
; CHECK-LABEL: intervals before %loop in @old_value_varies:
; CHECK-NEXT: %x from 0 to no bound
; CHECK-NEXT: if true
define void @old_value_varies(ptr %p) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %any = load i32, ptr %p
  %step = and i32 %any, 3
  %next = add nsw i32 %x, %step
  %test = icmp slt i32 %x, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; It is not used with two steps, since it would add only one.
; CHECK-LABEL: intervals before %loop in @old_value_steps_twice:
; CHECK-NEXT: %x from 0 to no bound
; CHECK-NEXT: if true
define void @old_value_steps_twice() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %half = add nsw i32 %x, 20
  %next = add nsw i32 %half, 1
  %test = icmp slt i32 %x, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; A test of a sum bounds the variable, so long as that stays far from overflow.
; CHECK-LABEL: intervals before %loop in @sum_tested:
; CHECK-NEXT: %x from 0 to 6
; CHECK-NEXT: if true
define void @sum_tested() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add i32 %x, 1
  %sum = add i32 %next, 3
  %test = icmp slt i32 %sum, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; Past 2^30, the supposition behind that bound fails.
; CHECK-LABEL: intervals before %loop in @sum_immoderate:
; CHECK-NEXT: %x from 0 to no bound
; CHECK-NEXT: if true
define void @sum_immoderate() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add nsw i32 %x, 1
  %sum = add i32 %next, 3
  %test = icmp slt i32 %sum, 2000000000
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; So it does if the last step goes past 2^30.
; CHECK-LABEL: intervals before %loop in @sum_immoderate_step:
; CHECK-NEXT: %x from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @sum_immoderate_step() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add nsw i32 %x, 2000000000
  %sum = add i32 %next, 1000000000
  %test = icmp slt i32 %sum, 2000000000
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; That last step is known only if it is the only one.
; CHECK-LABEL: intervals before %loop in @sum_steps_twice:
; CHECK-NEXT: %x from 0 to no bound
; CHECK-NEXT: if true
define void @sum_steps_twice() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %half = add nsw i32 %x, 20
  %next = add nsw i32 %half, 1
  %sum = add i32 %next, 3
  %test = icmp slt i32 %sum, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; It must also be fixed.
; CHECK-LABEL: intervals before %loop in @sum_step_unbounded:
; CHECK-NEXT: %x from 0 to no bound
; CHECK-NEXT: if true
define void @sum_step_unbounded(ptr %p) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %any = load i32, ptr %p
  %step = call i32 @llvm.smax.i32(i32 %any, i32 1)
  %next = add nsw i32 %x, %step
  %sum = add i32 %next, 3
  %test = icmp slt i32 %sum, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; A value that each iteration computes afresh lies in its own interval, or is the first.
; CHECK-LABEL: intervals before %loop in @carried_low:
; CHECK-NEXT: %x from -5 to 9
define void @carried_low(ptr %p) {
entry:
  br label %loop
loop:
  %x = phi i32 [ -5, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %any = load i32, ptr %p
  %next = and i32 %any, 15
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; The first may also be the highest.
; CHECK-LABEL: intervals before %loop in @carried_high:
; CHECK-NEXT: %x from 0 to 50
define void @carried_high(ptr %p) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 50, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %any = load i32, ptr %p
  %next = and i32 %any, 15
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; The later values must be valid.
; CHECK-LABEL: intervals before %loop in @carried_invalid:
; CHECK-NEXT: %x from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @carried_invalid(ptr %p) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %any = load i32, ptr %p
  %next = add i32 %any, 1
  %test = icmp ult i32 %next, -5
  br i1 %test, label %loop, label %exit
exit:
  ret void
}
