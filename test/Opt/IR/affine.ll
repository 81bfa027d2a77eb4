; Which subscripts are affine (Analysis/Affine.h), as seen through 'split': it needs the store
; to move by exactly one element in each iteration.
; RUN: decaf-llvm --passes=split --emit=llvm %s | FileCheck %s

@a = global [1000 x i32] zeroinitializer

; Arithmetic that does not wrap can be redone in 64 bits.
; CHECK-LABEL: @exact_sum(
; CHECK: %writing = sdiv i64 %{{.*}}, 4
define void @exact_sum(i32 %n, i32 %k, i32 %d) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %row = mul nsw i32 %d, %n
  %sum = add nsw i32 %row, %j
  %h = sext i32 %sum to i64
  %q = getelementptr i32, ptr @a, i64 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The complement of j is -j - 1.
; CHECK-LABEL: @complement(
; CHECK: %writing = sdiv i64 %{{.*}}, -4
define void @complement(i32 %n, i32 %k, i32 %d) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %not = xor i32 %j, -1
  %h = add nsw i32 %not, %d
  %q = getelementptr i32, ptr @a, i32 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A sum that may wrap jumps by 2^32 elements.
; CHECK-LABEL: @wrapping_sum(
; CHECK-NOT: part.start
define void @wrapping_sum(i32 %n, i32 %k, i32 %d) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %h = add i32 %j, %d
  %q = getelementptr i32, ptr @a, i32 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So does a difference.
; CHECK-LABEL: @wrapping_difference(
; CHECK-NOT: part.start
define void @wrapping_difference(i32 %n, i32 %k, i32 %d) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %h = sub i32 %d, %j
  %q = getelementptr i32, ptr @a, i32 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So does a product.
; CHECK-LABEL: @wrapping_product(
; CHECK-NOT: part.start
define void @wrapping_product(i32 %n, i32 %k, i32 %d) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ %d, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %m = mul i32 %j, 3
  %less = sub nsw i32 %m, %j
  %h = sub nsw i32 %less, %j
  %q = getelementptr i32, ptr @a, i32 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp ne i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So does a shift.
; CHECK-LABEL: @wrapping_shift(
; CHECK-NOT: part.start
define void @wrapping_shift(i32 %n, i32 %k, i32 %d) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ %d, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %m = shl i32 %j, 1
  %h = sub nsw i32 %m, %j
  %q = getelementptr i32, ptr @a, i32 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp ne i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So does an induction variable.
; CHECK-LABEL: @wrapping_variable(
; CHECK-NOT: part.start
define void @wrapping_variable(i32 %n, i32 %k, i32 %d) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ %d, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %h = sext i32 %j to i64
  %q = getelementptr i32, ptr @a, i64 %h
  store i32 %x, ptr %q
  %next = add i32 %j, 1
  %more = icmp ne i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Zero extension jumps where the subscript passes zero.
; CHECK-LABEL: @zero_extended(
; CHECK-NOT: part.start
define void @zero_extended(i32 %n, i32 %k, i32 %d) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ %d, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %h = zext i32 %j to i64
  %q = getelementptr i32, ptr @a, i64 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A product of two varying terms is not affine.
; CHECK-LABEL: @square(
; CHECK-NOT: part.start
define void @square(i32 %n, i32 %k, i32 %d) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %more.by.one = add nsw i32 %j, 1
  %h = mul nsw i32 %j, %more.by.one
  %q = getelementptr i32, ptr @a, i32 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A store that skips elements does not write at distance / 4.
; CHECK-LABEL: @stride_two(
; CHECK-NOT: part.start
define void @stride_two(i32 %n, i32 %k, i32 %d) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %h = shl nsw i32 %j, 1
  %q = getelementptr i32, ptr @a, i32 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; This variable starts with a step of one, but the step grows.
; CHECK-LABEL: @varying_step(
; CHECK-NOT: part.start
define void @varying_step(i32 %n, i32 %k, i32 %d) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %h = phi i32 [ 0, %entry ], [ %h.next, %loop ]
  %step = add nsw i32 %j, 1
  %h.next = add nsw i32 %h, %step
  %x = load i32, ptr %p
  %q = getelementptr i32, ptr @a, i32 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A subscript from memory can be anything.
; CHECK-LABEL: @loaded(
; CHECK-NOT: part.start
define void @loaded(i32 %n, i32 %k, i32 %d) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %h = add nsw i32 %x, %j
  %q = getelementptr i32, ptr @a, i32 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A phi that joins two branches is no induction variable.
; CHECK-LABEL: @merged(
; CHECK-NOT: part.start
define void @merged(i32 %n, i32 %k, i1 %c) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %x = load i32, ptr %p
  br i1 %c, label %then, label %latch
then:
  br label %latch
latch:
  %h = phi i32 [ %j, %loop ], [ 0, %then ]
  %q = getelementptr i32, ptr @a, i32 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; What moves with an enclosing loop stands still in this one.
; CHECK-LABEL: @outer_variable(
; CHECK-NOT: part.start
define void @outer_variable(i32 %n, i32 %k) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %outer
outer:
  %i = phi i64 [ 0, %entry ], [ %i.next, %exit ]
  br label %loop
loop:
  %j = phi i32 [ 0, %outer ], [ %next, %loop ]
  %x = load i32, ptr %p
  %q = getelementptr i32, ptr @a, i64 %i
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  %i.next = add nsw i64 %i, 1
  %again = icmp slt i64 %i.next, 9
  br i1 %again, label %outer, label %done
done:
  ret void
}

; A division that may trap cannot be computed ahead of the loop.
; CHECK-LABEL: @division(
; CHECK-NOT: part.start
define void @division(i64 %n, i32 %k, i64 %d, i1 %c) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i64 [ 0, %entry ], [ %next, %latch ]
  %x = load i32, ptr %p
  br i1 %c, label %then, label %latch
then:
  %row = udiv i64 %n, %d
  %h = add nsw i64 %row, %j
  %q = getelementptr i32, ptr @a, i64 %h
  store i32 %x, ptr %q
  br label %latch
latch:
  %next = add nsw i64 %j, 1
  %more = icmp slt i64 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
