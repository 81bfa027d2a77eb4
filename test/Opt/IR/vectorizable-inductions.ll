; Certification for the loop vectorizer: induction variables.
; RUN: decaf-llvm --passes='print<vectorizable>' --emit=llvm %s -o %t.ll 2>&1 | FileCheck %s

@a = global [1000 x i32] zeroinitializer

; An integer or a pointer may move by an invariant step.
; CHECK: %loop in @induction_variables is certified
define void @induction_variables(i64 %n, i32 %v) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %q = phi ptr [ @a, %entry ], [ %q.next, %loop ]
  %s.next = sub i32 %s, %v
  %q.next = getelementptr i32, ptr %q, i64 1
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  %r = add i32 %s.next, 1
  ret void
}

; ScalarEvolution takes this for an induction variable, though the last iteration does not step
; it.
; CHECK: %loop in @stepped_but_for_the_last is refused: each iteration needs a value from the one before
define void @stepped_but_for_the_last(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %goes.on = icmp slt i64 %i, %n
  %step = zext i1 %goes.on to i32
  %s.next = add i32 %s, %step
  %i.next = add nuw nsw i64 %i, 1
  br i1 %goes.on, label %loop, label %exit
exit:
  ret void
}

; A step that itself grows makes no basic induction variable.
; CHECK: %loop in @second_order is refused: each iteration needs a value from the one before
define void @second_order(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i64 [ 0, %entry ], [ %s.next, %loop ]
  %s.next = add i64 %s, %i
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The same holds for a pointer.
; CHECK: %loop in @second_order_pointer is refused: each iteration needs a value from the one before
define void @second_order_pointer(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %q = phi ptr [ @a, %entry ], [ %q.next, %loop ]
  %q.next = getelementptr i32, ptr %q, i64 %i
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; This pointer is not stepped from itself, though ScalarEvolution sees a recurrence.
; CHECK: %loop in @pointer_from_another is refused: each iteration needs a value from the one before
define void @pointer_from_another(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %q = phi ptr [ @a, %entry ], [ %q.next, %loop ]
  %r = phi ptr [ @a, %entry ], [ %r.next, %loop ]
  %q.next = getelementptr i32, ptr %q, i64 1
  %r.next = getelementptr i32, ptr %q, i64 1
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; ScalarEvolution must agree that the variable moves.
; CHECK: %loop in @step_of_zero is refused: each iteration needs a value from the one before
define void @step_of_zero(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %s = phi i32 [ 0, %entry ], [ %s.next, %loop ]
  %s.next = add i32 %s, 0
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
