; Certification for the loop vectorizer: control flow, instructions, and values used after the
; loop.
; RUN: decaf-llvm --passes='print<vectorizable>' --emit=llvm %s -o %t.ll 2>&1 | FileCheck %s

@a = global [1000 x i32] zeroinitializer

declare i32 @pure(i32) speculatable nounwind willreturn memory(none)

; A branch that stays in the loop becomes a mask.
; CHECK: %loop in @branch_inside is certified
define void @branch_inside(i64 %n, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  br i1 %c, label %then, label %latch
then:
  store i32 0, ptr %p
  br label %latch
latch:
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Only innermost loops are certified.
; CHECK: %loop in @outer is refused: it has a loop inside
define void @outer(i64 %n, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  br i1 %c, label %inner, label %latch
latch:
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A cycle with two entries is no loop to LoopInfo, but it repeats all the same.
; CHECK: %loop in @irreducible is refused: it has a loop inside
define void @irreducible(i64 %n, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  br i1 %c, label %left, label %right
left:
  br i1 %c, label %right, label %latch
right:
  br label %left
latch:
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The latch must be the only exit, even if the other is counted too.
; CHECK: %loop in @early_exit is refused: it can end early
define void @early_exit(i64 %n, i64 %k) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  %stop = icmp eq i64 %i, %k
  br i1 %stop, label %exit, label %latch
latch:
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An indirect branch keeps the loop from its normal form.
; CHECK: %loop in @no_preheader is refused: it can end early
define void @no_preheader(i64 %n, ptr %u) {
entry:
  indirectbr ptr %u, [label %loop, label %exit]
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %i.next = add i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The loop is counted only on the assumption that its induction variable does not wrap.
; CHECK: %loop in @narrow_counter is refused: its trip count is not known
define void @narrow_counter(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i8 [ 0, %entry ], [ %i.next, %loop ]
  %i.next = add i8 %i, 1
  %wide = zext i8 %i.next to i64
  %more = icmp ult i64 %wide, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; This intrinsic has a vector form.
; CHECK: %loop in @intrinsic is certified
define void @intrinsic(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %y = call i32 @llvm.smax.i32(i32 %x, i32 0)
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A function has no vector form, however harmless it is.
; CHECK: %loop in @call is refused: it makes a call
define void @call(i64 %n, i32 %v) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %y = call i32 @pure(i32 %v)
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Volatile loads cannot be joined.
; CHECK: %loop in @volatile is refused: it has an operation without a vector form
define void @volatile(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %x = load volatile i32, ptr @a
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Nor can atomic ones.
; CHECK: %loop in @atomic is refused: it has an operation without a vector form
define void @atomic(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %x = load atomic i32, ptr @a unordered, align 4
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An element must be a scalar.
; CHECK: %loop in @vector_element is refused: it has an operation without a vector form
define void @vector_element(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %x = load <2 x i32>, ptr @a
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; This division cannot trap in any lane.
; CHECK: %loop in @constant_divisor is certified
define void @constant_divisor(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %y = sdiv i32 %x, 7
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Vector code would divide in lanes that the program does not run.
; CHECK: %loop in @variable_divisor is refused: it divides by a value that may be zero
define void @variable_divisor(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %y = sdiv i32 7, %x
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A result that follows from an induction variable can be recomputed after the loop.
; CHECK: %loop in @result_from_counter is certified
define void @result_from_counter(i64 %n, i64 %k) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %y = mul i64 %i, %k
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  %r = add i64 %y, 1
  ret void
}

; This result would have to be extracted from the last lane.
; CHECK: %loop in @result_from_memory is refused: a value from its last iteration is used after it
define void @result_from_memory(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %y = add i32 %x, 1
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  %r = add i32 %y, 1
  ret void
}

; A load is no arithmetic, even if its address follows from the induction variable.
; CHECK: %loop in @result_is_a_load is refused: a value from its last iteration is used after it
define void @result_is_a_load(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  %r = add i32 %x, 1
  ret void
}

; The search for the induction variable is bounded.
; CHECK: %loop in @result_too_deep is refused: a value from its last iteration is used after it
define void @result_too_deep(i64 %n, i64 %k) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %y1 = xor i64 %i, %k
  %y2 = mul i64 %y1, %k
  %y3 = xor i64 %y2, %k
  %y4 = mul i64 %y3, %k
  %y5 = xor i64 %y4, %k
  %y6 = mul i64 %y5, %k
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  %r = add i64 %y6, 1
  ret void
}

; The sum without its last term is not what a vector reduction gives.
; CHECK: %loop in @result_before_last_step is refused: a value from its last iteration is used after it
define void @result_before_last_step(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %s.next = add i32 %s, %x
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  %r = add i32 %s, 1
  ret void
}
