; Certification for the loop vectorizer: reductions, and what only looks like one.
; RUN: decaf-llvm --passes='print<vectorizable>' --emit=llvm %s -o %t.ll 2>&1 | FileCheck %s

@a = global [1000 x i32] zeroinitializer

; Terms may be added and subtracted, and the total used afterwards.
; CHECK: %loop in @sum is certified
define void @sum(i64 %n, i32 %v) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %t = add i32 %x, %s
  %s.next = sub i32 %t, %v
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  %r = add i32 %s.next, 1
  ret void
}

; A maximum is associative too.
; CHECK: %loop in @maximum is certified
define void @maximum(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %s.next = call i32 @llvm.smax.i32(i32 %s, i32 %x)
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A select or a phi may choose among partial sums.
; CHECK: %loop in @conditional_sum is certified
define void @conditional_sum(i64 %n, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %latch ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %t = add i32 %s, %x
  %w = select i1 %c, i32 %t, i32 %s
  br i1 %c, label %then, label %latch
then:
  br label %latch
latch:
  %s.next = phi i32 [ %w, %then ], [ %s, %loop ]
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Float addition is not associative, whatever its flags say.
; CHECK: %loop in @float_sum is refused: that would change the order of float operations
define void @float_sum(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi float [ 0.0, %entry ], [ %s.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load float, ptr %p
  %s.next = fadd fast float %s, %x
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Each lane would double only its own part of the sum.
; CHECK: %loop in @doubled is refused: each iteration needs a value from the one before
define void @doubled(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %t = add i32 %s, %x
  %s.next = add i32 %t, %s
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The sign of the sum alternates.
; CHECK: %loop in @subtracted_from is refused: each iteration needs a value from the one before
define void @subtracted_from(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %s.next = sub i32 %x, %s
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A shift is not associative.
; CHECK: %loop in @shifted is refused: each iteration needs a value from the one before
define void @shifted(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %s.next = lshr i32 %s, %x
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A sum and a product do not commute with each other.
; CHECK: %loop in @two_operators is refused: each iteration needs a value from the one before
define void @two_operators(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %t = mul i32 %s, 31
  %s.next = add i32 %t, %x
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The sum passes through a narrower type.
; CHECK: %loop in @truncated is refused: each iteration needs a value from the one before
define void @truncated(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %t = add i32 %s, %x
  %low = trunc i32 %t to i8
  %s.next = sext i8 %low to i32
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The loop stores partial sums, which no lane has.
; CHECK: %loop in @prefix_sum is refused: each iteration needs a value from the one before
define void @prefix_sum(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %s.next = add i32 %s, %x
  store i32 %s.next, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A reset would clear only one lane.
; CHECK: %loop in @reset_if_true is refused: each iteration needs a value from the one before
define void @reset_if_true(i64 %n, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %t = add i32 %s, %x
  %s.next = select i1 %c, i32 0, i32 %t
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The same holds on the other side.
; CHECK: %loop in @reset_if_false is refused: each iteration needs a value from the one before
define void @reset_if_false(i64 %n, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %t = add i32 %s, %x
  %s.next = select i1 %c, i32 %t, i32 0
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The same holds for a phi.
; CHECK: %loop in @reset_by_branch is refused: each iteration needs a value from the one before
define void @reset_by_branch(i64 %n, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %latch ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %t = add i32 %s, %x
  br i1 %c, label %then, label %latch
then:
  br label %latch
latch:
  %s.next = phi i32 [ 0, %then ], [ %t, %loop ]
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The choice reads the partial result.
; CHECK: %loop in @chosen_by_itself is refused: each iteration needs a value from the one before
define void @chosen_by_itself(i64 %n, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i1 [ true, %entry ], [ %s.next, %loop ]
  %t = xor i1 %s, %c
  %s.next = select i1 %s, i1 %t, i1 %s
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A reduction needs an operator.
; CHECK: %loop in @only_chosen is refused: each iteration needs a value from the one before
define void @only_chosen(i64 %n, i32 %v, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ %v, %entry ], [ %s.next, %loop ]
  %s.next = select i1 %c, i32 %s, i32 %s
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
