; Interval arithmetic, on an induction variable that runs from 0 to 9. With constant operands the
; validity test folds, so 'if false' means that the bounds are not used.
; RUN: decaf-llvm --passes='print<intervals>' --emit=llvm %s 2>&1 >/dev/null \
; RUN:   | FileCheck --match-full-lines %s

declare void @decaf.check.bounds(i32, i32, ptr)
declare void @decaf.check.bounds64(i64, i64, ptr)

; Bounds are expressions in the values that are known before the loop.
; CHECK-LABEL: intervals before %loop in @symbolic:
; CHECK-NEXT: %i from 0 to {{.*}}smax({{.*}}add(%n, -1){{.*}}
define void @symbolic(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Each operation moves the two ends, and a negative factor exchanges them.
; CHECK-LABEL: intervals before %loop in @linear:
; CHECK-NEXT: %sum from 5 to 14
; CHECK-NEXT: if true
; CHECK-NEXT: %difference from 11 to 20
; CHECK-NEXT: if true
; CHECK-NEXT: %not from -10 to -1
; CHECK-NEXT: if true
; CHECK-NEXT: %product from -27 to 0
; CHECK-NEXT: if true
; CHECK-NEXT: %shifted from 0 to 36
; CHECK-NEXT: if true
define void @linear() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %sum = add i32 %i, 5
  call void @decaf.check.bounds(i32 %sum, i32 100, ptr null)
  %difference = sub i32 20, %i
  call void @decaf.check.bounds(i32 %difference, i32 100, ptr null)
  %not = xor i32 %i, -1
  call void @decaf.check.bounds(i32 %not, i32 100, ptr null)
  %product = mul i32 %i, -3
  call void @decaf.check.bounds(i32 %product, i32 100, ptr null)
  %shifted = shl i32 %i, 2
  call void @decaf.check.bounds(i32 %shifted, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A sum is a single point only if both terms are.
; CHECK-LABEL: intervals before %loop in @point_and_interval:
; CHECK-NEXT: %x from 5 to 14
; CHECK-NEXT: if true
define void @point_and_interval() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = add i32 5, %i
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; With two factors that vary, any corner may be the extreme.
; CHECK-LABEL: intervals before %loop in @corners:
; CHECK-NEXT: %x from -36 to 45
; CHECK-NEXT: if true
define void @corners() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %factor = add i32 %i, -4
  %x = mul i32 %i, %factor
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A result that does not fit in 32 bits wraps, at either end.
; CHECK-LABEL: intervals before %loop in @overflow:
; CHECK-NEXT: %sum from {{.*}} to {{.*}}
; CHECK-NEXT: if false
; CHECK-NEXT: %difference from {{.*}} to {{.*}}
; CHECK-NEXT: if false
; CHECK-NEXT: %product from {{.*}} to {{.*}}
; CHECK-NEXT: if false
; CHECK-NEXT: %shifted from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @overflow() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %sum = add i32 %i, 2147483640
  call void @decaf.check.bounds(i32 %sum, i32 100, ptr null)
  %difference = sub i32 -2147483640, %i
  call void @decaf.check.bounds(i32 %difference, i32 100, ptr null)
  %product = mul i32 %i, 1000000000
  call void @decaf.check.bounds(i32 %product, i32 100, ptr null)
  %shifted = shl i32 %i, 30
  call void @decaf.check.bounds(i32 %shifted, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A result is valid only if its operands are.
; CHECK-LABEL: intervals before %loop in @invalid_operand:
; CHECK-NEXT: %left from {{.*}} to {{.*}}
; CHECK-NEXT: if false
; CHECK-NEXT: %right from {{.*}} to {{.*}}
; CHECK-NEXT: if false
; CHECK-NEXT: %negated from {{.*}} to {{.*}}
; CHECK-NEXT: if false
; CHECK-NEXT: %rest from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @invalid_operand() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %below = add i32 %i, -1
  %bad = lshr i32 %below, 1
  %left = add i32 %bad, 1
  call void @decaf.check.bounds(i32 %left, i32 100, ptr null)
  %right = add i32 1, %bad
  call void @decaf.check.bounds(i32 %right, i32 100, ptr null)
  %negated = xor i32 %bad, -1
  call void @decaf.check.bounds(i32 %negated, i32 100, ptr null)
  %rest = urem i32 %bad, 3
  call void @decaf.check.bounds(i32 %rest, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A shift by 31 or more is no multiplication or division by an int.
; CHECK-LABEL: intervals before %loop in @long_shifts:
; CHECK-NEXT: %left from no bound to no bound
; CHECK-NEXT: %right from no bound to no bound
define void @long_shifts() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %left = shl i32 %i, 31
  call void @decaf.check.bounds(i32 %left, i32 100, ptr null)
  %long = sext i32 %i to i64
  %right = lshr i64 %long, 63
  call void @decaf.check.bounds64(i64 %right, i64 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Division and remainder are bounded for a natural dividend and a positive divisor.
; CHECK-LABEL: intervals before %loop in @division:
; CHECK-NEXT: %quotient from 0 to 4
; CHECK-NEXT: if true
; CHECK-NEXT: %rest from 0 to 3
; CHECK-NEXT: if true
define void @division() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %quotient = sdiv i32 %i, 2
  call void @decaf.check.bounds(i32 %quotient, i32 100, ptr null)
  %rest = srem i32 %i, 4
  call void @decaf.check.bounds(i32 %rest, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A negative dividend or divisor gives other results.
; CHECK-LABEL: intervals before %loop in @negative_operands:
; CHECK-NEXT: %x from {{.*}} to {{.*}}
; CHECK-NEXT: if false
; CHECK-NEXT: %y from {{.*}} to {{.*}}
; CHECK-NEXT: if false
define void @negative_operands() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %below = add i32 %i, -5
  %x = srem i32 %below, 4
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %y = sdiv i32 %i, -2
  call void @decaf.check.bounds(i32 %y, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The loop may never divide, so the test before it must not divide by zero.
; CHECK-LABEL: intervals before %loop in @unknown_divisor:
; CHECK-NEXT: %x from 0 to sdiv(9, smax(%n, 1))
; CHECK-NEXT: if sgt(%n, 0)
define void @unknown_divisor(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = sdiv i32 %i, %n
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A divisor that varies is not handled.
; CHECK-LABEL: intervals before %loop in @varying_divisor:
; CHECK-NEXT: %x from no bound to no bound
define void @varying_divisor() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %by = add i32 %i, 1
  %x = sdiv i32 50, %by
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Nothing follows from a factor or a dividend that may be anything.
; CHECK-LABEL: intervals before %loop in @unbounded_operand:
; CHECK-NEXT: %x from no bound to no bound
; CHECK-NEXT: %y from no bound to no bound
; CHECK-NEXT: %z from no bound to no bound
define void @unbounded_operand(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %any = load i32, ptr %p
  %x = mul nsw i32 %any, %i
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %y = mul nsw i32 %i, %any
  call void @decaf.check.bounds(i32 %y, i32 100, ptr null)
  %z = sdiv i32 %any, 2
  call void @decaf.check.bounds(i32 %z, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A maximum has a lower bound if either operand has, but an upper one only if both have.
; CHECK-LABEL: intervals before %loop in @extremes:
; CHECK-NEXT: %x from 3 to no bound
; CHECK-NEXT: %y from no bound to 3
; CHECK-NEXT: %z from 3 to 9
; CHECK-NEXT: if true
define void @extremes(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %any = load i32, ptr %p
  %x = call i32 @llvm.smax.i32(i32 %any, i32 3)
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %y = call i32 @llvm.smin.i32(i32 %any, i32 3)
  call void @decaf.check.bounds(i32 %y, i32 100, ptr null)
  %z = call i32 @llvm.smax.i32(i32 %i, i32 3)
  call void @decaf.check.bounds(i32 %z, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A value with no upper bound keeps its lower bound only through an addition that has 'nsw'.
; CHECK-LABEL: intervals before %loop in @half_bounded:
; CHECK-NEXT: %exact from 4 to no bound
; CHECK-NEXT: if true
; CHECK-NEXT: %wraps from no bound to no bound
define void @half_bounded(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %any = load i32, ptr %p
  %large = call i32 @llvm.smax.i32(i32 %any, i32 3)
  %exact = add nsw i32 %large, 1
  call void @decaf.check.bounds(i32 %exact, i32 100, ptr null)
  %wraps = add i32 %large, 1
  call void @decaf.check.bounds(i32 %wraps, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A mask bounds any value, unless it keeps the sign bit.
; CHECK-LABEL: intervals before %loop in @masks:
; CHECK-NEXT: %x from 0 to 15
; CHECK-NEXT: %y from no bound to no bound
define void @masks(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %any = load i32, ptr %p
  %x = and i32 %any, 15
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %y = and i32 %any, -16
  call void @decaf.check.bounds(i32 %y, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Zero extension makes a negative int large, and gives a byte its whole range.
; CHECK-LABEL: intervals before %loop in @zero_extension:
; CHECK-NEXT: %x from {{.*}} to {{.*}}
; CHECK-NEXT: if false
; CHECK-NEXT: %y from 0 to 255
define void @zero_extension(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %below = add i32 %i, -1
  %x = zext i32 %below to i64
  call void @decaf.check.bounds64(i64 %x, i64 100, ptr null)
  %small = load i8, ptr %p
  %y = zext i8 %small to i32
  call void @decaf.check.bounds(i32 %y, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Integers of other widths wrap elsewhere, and are not followed.
; CHECK-LABEL: intervals before %loop in @odd_widths:
; CHECK-NEXT: %x from no bound to no bound
; CHECK-NEXT: %y from no bound to no bound
define void @odd_widths(ptr %p, i8 %byte) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %small = add i8 %byte, 100
  %x = sext i8 %small to i32
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %large = load i40, ptr %p
  %y = zext i40 %large to i64
  call void @decaf.check.bounds64(i64 %y, i64 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A long with one bound may have any low half.
; CHECK-LABEL: intervals before %loop in @truncation:
; CHECK-NEXT: %x from no bound to no bound
define void @truncation(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %any = load i64, ptr %p
  %large = call i64 @llvm.smax.i64(i64 %any, i64 3)
  %x = trunc i64 %large to i32
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A long is held to the range of an int, so that no product of bounds overflows.
; CHECK-LABEL: intervals before %loop in @long_invariant:
; CHECK-NEXT: %wide from %wide to %wide
; CHECK-NEXT: if and(sge(%wide, -2147483648), sle(%wide, 2147483647))
define void @long_invariant(i64 %wide) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds64(i64 %wide, i64 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A phi that is not in a loop header is no induction variable.
; CHECK-LABEL: intervals before %loop in @merge:
; CHECK-NEXT: %x from no bound to no bound
define void @merge(i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br i1 %c, label %then, label %latch
then:
  br label %latch
latch:
  %x = phi i32 [ 1, %loop ], [ 200, %then ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
