; The intervals of induction variables whose start, step or limit varies. With constant operands the
; validity test folds, so 'if false' means that the bounds are not used.
; RUN: decaf-llvm --passes='print<intervals>' --emit=llvm %s 2>&1 >/dev/null \
; RUN:   | FileCheck --match-full-lines %s

declare void @decaf.check.bounds(i32, i32, ptr)

; With a start that varies, the last whole step may end anywhere below the limit.
; CHECK-LABEL: intervals before %loop in @triangle:
; CHECK-NEXT: %x from 1 to 19
; CHECK-NEXT: if true
define void @triangle() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %start = add i32 %i, 1
  br label %inner
inner:
  %x = phi i32 [ %start, %loop ], [ %next, %inner ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add nsw i32 %x, 4
  %test = icmp slt i32 %next, 20
  br i1 %test, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A start with no upper bound leaves none, whatever the loop tests.
; CHECK-LABEL: intervals before %loop in @start_unbounded:
; CHECK-NEXT: %x from 0 to no bound
; CHECK-NEXT: if true
define void @start_unbounded(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %any = load i32, ptr %p
  %start = call i32 @llvm.smax.i32(i32 %any, i32 0)
  br label %inner
inner:
  %x = phi i32 [ %start, %loop ], [ %next, %inner ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add nsw i32 %x, 1
  %test = icmp slt i32 %next, 20
  br i1 %test, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So it does where the loop tests a sum.
; CHECK-LABEL: intervals before %loop in @start_unbounded_sum:
; CHECK-NEXT: %x from 0 to no bound
; CHECK-NEXT: if true
define void @start_unbounded_sum(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %any = load i32, ptr %p
  %start = call i32 @llvm.smax.i32(i32 %any, i32 0)
  br label %inner
inner:
  %x = phi i32 [ %start, %loop ], [ %next, %inner ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add nsw i32 %x, 1
  %sum = add i32 %next, 3
  %test = icmp slt i32 %sum, 20
  br i1 %test, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So it does where the loop tests another variable.
; CHECK-LABEL: intervals before %loop in @start_unbounded_follower:
; CHECK-NEXT: %x from 0 to no bound
; CHECK-NEXT: if true
define void @start_unbounded_follower(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %any = load i32, ptr %p
  %start = call i32 @llvm.smax.i32(i32 %any, i32 0)
  br label %inner
inner:
  %x = phi i32 [ %start, %loop ], [ %next, %inner ]
  %j = phi i32 [ 0, %loop ], [ %j.next, %inner ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add nsw i32 %x, 1
  %j.next = add nsw i32 %j, 1
  %test = icmp slt i32 %j.next, 20
  br i1 %test, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So it does for a value that is computed afresh.
; CHECK-LABEL: intervals before %loop in @start_unbounded_carried:
; CHECK-NEXT: %x from no bound to no bound
define void @start_unbounded_carried(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %any = load i32, ptr %p
  %start = call i32 @llvm.smax.i32(i32 %any, i32 0)
  br label %inner
inner:
  %x = phi i32 [ %start, %loop ], [ %next, %inner ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = and i32 %x, 15
  %test = icmp slt i32 %next, 10
  br i1 %test, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A step that varies does not stop at a multiple of its least value.
; CHECK-LABEL: intervals before %loop in @varying_step:
; CHECK-NEXT: %x from 0 to 9
; CHECK-NEXT: if true
define void @varying_step(ptr %p) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %any = load i32, ptr %p
  %bits = and i32 %any, 3
  %step = add i32 %bits, 4
  %next = add nsw i32 %x, %step
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; A step that is sometimes skipped does not give a multiple either.
; CHECK-LABEL: intervals before %loop in @conditional_step:
; CHECK-NEXT: %x from 0 to 9
; CHECK-NEXT: if true
define void @conditional_step(i1 %c) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %up = add nsw i32 %x, 4
  %next = select i1 %c, i32 %up, i32 %x
  %test = icmp slt i32 %next, 10
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; A limit that rises without 'nsw' is not bounded by its start, even while it is being analysed.
; CHECK-LABEL: intervals before %loop in @limit_may_wrap:
; CHECK-NEXT: %x from no bound to 50
; CHECK-NEXT: if true
define void @limit_may_wrap(ptr %p) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 50, %entry ], [ %next, %latch ]
  %y = phi i32 [ 0, %entry ], [ %y.next, %latch ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add nsw i32 %x, -2
  %y.next = add i32 %y, 1000000000
  %limit = add nsw i32 %y, 1
  %differs = icmp ne i32 %y.next, %limit
  %above = icmp sgt i32 %next, %limit
  %both = and i1 %differs, %above
  br i1 %both, label %latch, label %exit
latch:
  store i32 %x, ptr %p
  %test = icmp ne i32 %next, %y
  br i1 %test, label %loop, label %exit
exit:
  ret void
}

; The step past the limit must still fit an int.
; CHECK-LABEL: intervals before %loop in @past_the_limit:
; CHECK-NEXT: %x from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @past_the_limit() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %next = add nsw i32 %x, 1000
  %test = icmp slt i32 %x, 2147483647
  br i1 %test, label %loop, label %exit
exit:
  ret void
}
