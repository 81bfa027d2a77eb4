; Index-set splitting at a guard on the induction variable.
; RUN: decaf-llvm --passes=split --emit=llvm %s | FileCheck %s

@a = global i32 0
%site = type { ptr, i32, i32, ptr, ptr, i32 }
@name = private constant [2 x i8] c"a\00"
@site = private constant %site { ptr @name, i32 1, i32 1, ptr @name, ptr @name, i32 0 }
declare void @decaf.check.bounds(i32, i32, ptr) nounwind memory(inaccessiblemem: readwrite)
declare void @unknown()

; The guard is false in the early part and true in the late one; the limit is frozen, since it
; is now read even if the guard never is.
; CHECK-LABEL: @rising(
; CHECK: [[K:%.*]] = freeze i32 %k
; CHECK: part.start:
; CHECK-NEXT: %j.start = phi i32 [ 0, %entry ]
; CHECK-NEXT: %early = icmp slt i32 %j.start, [[K]]
; CHECK-NEXT: br i1 %early, label %loop.entry, label %loop.entry.late
; CHECK: br i1 true, label %then.late, label %latch.late
; CHECK: %stay.late = select i1 %more.late, i1 true, i1 false
; CHECK: br i1 false, label %then, label %latch
; CHECK: [[EARLY:%.*]] = icmp slt i32 %next, [[K]]
; CHECK-NEXT: %stay = select i1 %more, i1 [[EARLY]], i1 false
; CHECK-NEXT: br i1 %stay, label %loop, label %part.end
; CHECK: br i1 %{{.*}}, label %part.start, label %exit
define void @rising(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %guard = icmp sge i32 %j, %k
  br i1 %guard, label %then, label %latch
then:
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A falling induction variable is at first above the limit, which may stand on the left.
; CHECK-LABEL: @falling(
; CHECK: %early = icmp sgt i32 %j.start,
; CHECK: br i1 false, label %then.late
; CHECK: br i1 true, label %then,
define void @falling(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 99, %entry ], [ %next, %latch ]
  %guard = icmp slt i32 %k, %j
  br i1 %guard, label %then, label %latch
then:
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add nsw i32 %j, -1
  %more = icmp sgt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An equality holds for one iteration, so the late part never repeats.
; CHECK-LABEL: @equality(
; CHECK: %early = icmp ne i32 %j.start,
; CHECK: br i1 true, label %then.late
; CHECK: %stay.late = select i1 %more.late, i1 false, i1 false
define void @equality(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %guard = icmp eq i32 %j, %k
  br i1 %guard, label %then, label %latch
then:
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A difference may wrap, which ends the late part.
; CHECK-LABEL: @offset(
; CHECK: [[D:%.*]] = freeze i32 %d
; CHECK-NEXT: [[MINUS:%.*]] = sub i32 0, [[D]]
; CHECK: add i32 %j.start, [[MINUS]]
; CHECK: [[SUM:%.*]] = add i32 %next.late, [[MINUS]]
; CHECK: [[UNWRAPPED:%.*]] = icmp ne i32 [[SUM]], -2147483648
; CHECK-NEXT: %stay.late = select i1 %more.late, i1 [[UNWRAPPED]], i1 false
define void @offset(i32 %n, i32 %k, i32 %d) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %x = sub i32 %j, %d
  %guard = icmp sge i32 %x, %k
  br i1 %guard, label %then, label %latch
then:
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A falling sum wraps to the largest integer.
; CHECK-LABEL: @falling_offset(
; CHECK: icmp ne i32 %{{.*}}, 2147483647
define void @falling_offset(i32 %n, i32 %k, i32 %d) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 99, %entry ], [ %next, %latch ]
  %x = add i32 %d, %j
  %guard = icmp sge i32 %x, %k
  br i1 %guard, label %then, label %latch
then:
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add nsw i32 %j, -1
  %more = icmp sgt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The latch may leave on true, and a result comes from whichever part ran last.
; CHECK-LABEL: @exits_if_true(
; CHECK: [[GOES_ON:%.*]] = xor i1 %more, true
; CHECK-NEXT: %stay = select i1 [[GOES_ON]],
; CHECK-NEXT: br i1 %stay, label %loop, label %part.end
; CHECK-DAG: phi i32 [ %next.late, %latch.late ]
; CHECK-DAG: phi i32 [ %next, %latch ]
define i32 @exits_if_true(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %guard = icmp sge i32 %j, %k
  br i1 %guard, label %then, label %latch
then:
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp sge i32 %next, %n
  br i1 %more, label %exit, label %loop
exit:
  ret i32 %next
}

; An unsigned order also changes where the induction variable passes zero.
; CHECK-LABEL: @unsigned(
; CHECK-NOT: part.start
define void @unsigned(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ -5, %entry ], [ %next, %latch ]
  %guard = icmp uge i32 %j, %k
  br i1 %guard, label %then, label %latch
then:
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An induction variable that may wrap can pass the limit again.
; CHECK-LABEL: @wrapping(
; CHECK-NOT: part.start
define void @wrapping(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %guard = icmp sge i32 %j, %k
  br i1 %guard, label %then, label %latch
then:
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add i32 %j, 1
  %more = icmp ne i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; With a step of two, the sum could wrap without ever being the least integer.
; CHECK-LABEL: @long_step(
; CHECK-NOT: part.start
define void @long_step(i32 %n, i32 %k, i32 %d) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %x = add i32 %j, %d
  %guard = icmp sge i32 %x, %k
  br i1 %guard, label %then, label %latch
then:
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add nsw i32 %j, 2
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A limit that varies can change the outcome in any iteration.
; CHECK-LABEL: @varying_limit(
; CHECK-NOT: part.start
define void @varying_limit(i32 %n, i32 %d) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %k = load i32, ptr @a
  %x = add i32 %j, %d
  %guard = icmp sge i32 %x, %k
  br i1 %guard, label %then, label %latch
then:
  store i32 %x, ptr @a
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So can an offset that varies.
; CHECK-LABEL: @varying_offset(
; CHECK-NOT: part.start
define void @varying_offset(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %d = mul i32 %j, %j
  %x = add i32 %j, %d
  %guard = icmp sge i32 %x, %k
  br i1 %guard, label %then, label %latch
then:
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Another exit would bypass the block that resumes the loop.
; CHECK-LABEL: @second_exit(
; CHECK-NOT: part.start
define void @second_exit(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %guard = icmp sge i32 %j, %k
  br i1 %guard, label %exit, label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The loop's own test is no guard.
; CHECK-LABEL: @no_guard(
; CHECK-NOT: part.start
define void @no_guard(i32 %n) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  store i32 %j, ptr @a
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A loop with a call will not be vectorized.
; CHECK-LABEL: @calls(
; CHECK-NOT: part.start
define void @calls(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %guard = icmp sge i32 %j, %k
  br i1 %guard, label %then, label %latch
then:
  call void @unknown()
  br label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Nor will one that still has a check.
; CHECK-LABEL: @checked(
; CHECK-NOT: part.start
define void @checked(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %guard = icmp sge i32 %j, %k
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %j, i32 9, ptr @site)
  br label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A loop that an indirect branch enters cannot be given a preheader.
; CHECK-LABEL: @no_preheader(
; CHECK-NOT: part.start
define void @no_preheader(i32 %n, i32 %k, ptr %to) {
entry:
  indirectbr ptr %to, [label %loop, label %exit]
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %guard = icmp sge i32 %j, %k
  br i1 %guard, label %then, label %latch
then:
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
