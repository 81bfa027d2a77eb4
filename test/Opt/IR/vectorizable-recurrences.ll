; Certification for the loop vectorizer: first-order recurrences.
; RUN: decaf-llvm --passes='print<vectorizable>' --emit=llvm %s -o %t.ll 2>&1 | FileCheck %s

@a = global [1000 x i32] zeroinitializer

; A first-order recurrence is a shuffle of two vectors.
; CHECK: %loop in @previous_element is certified
define void @previous_element(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %last = phi i32 [ 0, %entry ], [ %x, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %y = sub i32 %x, %last
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; It is no reduction, although it is added to, so its last value is not a total.
; CHECK: %loop in @previous_element_as_result is refused: a value from its last iteration is used after it
define void @previous_element_as_result(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %last = phi i32 [ 0, %entry ], [ %x, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %y = add i32 %last, 1
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  %r = add i32 %x, 1
  ret void
}

; A value that differs only in the first iteration has no vector to shuffle.
; CHECK: %loop in @first_iteration_flag is refused: each iteration needs a value from the one before
define void @first_iteration_flag(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %first = phi i1 [ true, %entry ], [ false, %loop ]
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; LLVM would take this recurrence for an induction variable.
; CHECK: %loop in @previous_counter is refused: each iteration needs a value from the one before
define void @previous_counter(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %last = phi i64 [ -1, %entry ], [ %i, %loop ]
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
