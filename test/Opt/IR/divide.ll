; Division by a loop invariant becomes multiplication by a reciprocal.
; RUN: decaf-llvm --passes=divide --emit=llvm %s | FileCheck %s

; The reciprocal is computed even if the loop never divides, so it must be safe for zero, the least
; int and poison.
; CHECK-LABEL: define {{.*}}@signed(
; CHECK: [[D:%.*]] = freeze i32 %d
; CHECK-NEXT: [[ABS:%.*]] = call i32 @llvm.abs.i32(i32 [[D]], i1 false)
; CHECK-NEXT: @llvm.umax.i32(i32 [[ABS]], i32 1)
; CHECK: @llvm.ctlz.i64(i64 %{{.*}}, i1 false)
; CHECK: %reciprocal =
; CHECK: loop:
; CHECK-NOT: sdiv
; CHECK: mul i64
; CHECK-NEXT: ashr i64 %{{.*}}, %shift
; CHECK: ashr i32 [[D]], 31
; CHECK: %x = sub i32
define void @signed(i32 %d, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = sdiv i32 %i, %d
  store i32 %x, ptr %p
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An unsigned divisor is its own magnitude.
; CHECK-LABEL: define {{.*}}@unsigned(
; CHECK-NOT: @llvm.abs
; CHECK: %reciprocal =
; CHECK: loop:
; CHECK-NOT: urem
; CHECK: lshr i64 %{{.*}}, 32
; CHECK: %x = sub i32 %i,
define void @unsigned(i32 %d, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = urem i32 %i, %d
  store i32 %x, ptr %p
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A quotient and a remainder share one reciprocal.
; CHECK-LABEL: define {{.*}}@shared(
; CHECK: %reciprocal =
; CHECK-NOT: %reciprocal{{[0-9]+}} =
; CHECK: loop:
; CHECK-NOT: {{sdiv|srem}}
define void @shared(i32 %d, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %q = sdiv i32 %i, %d
  %x = srem i32 %q, %d
  store i32 %x, ptr %p
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Signed and unsigned division need different reciprocals.
; CHECK-LABEL: define {{.*}}@both_signs(
; CHECK: %reciprocal =
; CHECK: %reciprocal{{[0-9]+}} =
; CHECK: loop:
define void @both_signs(i32 %d, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %q = sdiv i32 %i, %d
  %x = udiv i32 %q, %d
  store i32 %x, ptr %p
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A divisor that varies has no one reciprocal.
; CHECK-LABEL: define {{.*}}@varying(
; CHECK-NOT: reciprocal
; CHECK: %x = sdiv i32 %d, %by
define void @varying(i32 %d, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %by = add i32 %i, 1
  %x = sdiv i32 %d, %by
  store i32 %x, ptr %p
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; LLVM does better for a constant.
; CHECK-LABEL: define {{.*}}@constant(
; CHECK: %x = sdiv i32 %d, 7
define void @constant(i32 %d, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = sdiv i32 %d, 7
  store i32 %x, ptr %p
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The product for a long would not fit in 64 bits.
; CHECK-LABEL: define {{.*}}@long(
; CHECK: %q = sdiv i64 1000, %d
define void @long(i64 %d, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %q = sdiv i64 1000, %d
  %x = trunc i64 %q to i32
  store i32 %x, ptr %p
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An inner loop's divisor may be a quotient that has itself been rewritten.
; CHECK-LABEL: define {{.*}}@quotient_as_divisor(
; CHECK-NOT: sdiv
; CHECK: freeze i32 %q
; CHECK: inner:
; CHECK-NOT: sdiv
define void @quotient_as_divisor(i32 %d, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %q = sdiv i32 100, %d
  br label %inner
inner:
  %x = sdiv i32 %i, %q
  store i32 %x, ptr %p
  %again = icmp eq i32 %x, 7
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A loop that cannot be given a preheader has no place for the reciprocal.
; CHECK-LABEL: define {{.*}}@no_preheader(
; CHECK: %x = sdiv i32 %i, %d
define void @no_preheader(i32 %d, ptr %to) {
entry:
  indirectbr ptr %to, [label %loop, label %exit]
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = sdiv i32 %i, %d
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
