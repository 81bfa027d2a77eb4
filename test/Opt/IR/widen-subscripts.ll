; A narrow subscript becomes affine only where wrapping would leave its array.
; RUN: decaf-llvm --passes='print<vectorizable>' --emit=llvm %s -o /dev/null 2>&1 | not grep certified
; RUN: decaf-llvm --passes='widen-subscripts,print<vectorizable>' --emit=llvm %s -o %t 2>&1 | FileCheck %s
; RUN: FileCheck %s --check-prefix=IR < %t

@small = global [1000 x i32] zeroinitializer
@huge = global [300000000 x i32] zeroinitializer

; Two neighbouring iterations are both in the array, so 32 bits have not wrapped.
; CHECK: in @shifted is certified
; IR-LABEL: define void @shifted(
; IR: [[FIRST:%[a-z0-9]+]] = getelementptr {{.*}}i8, ptr @small
; IR: loop:
; IR: [[BYTES:%[0-9]+]] = mul i64 %iteration, 4
; IR-NEXT: [[AT:%[0-9]+]] = getelementptr inbounds i8, ptr [[FIRST]], i64 [[BYTES]]
; IR-NEXT: store i32 1, ptr [[AT]]
; IR-LABEL: define void @eight_bits(
; IR-NOT: %iteration
define void @shifted(i64 %n, i32 %w) {
entry:
  br label %loop
loop:
  %j = phi i64 [ 0, %entry ], [ %j.next, %latch ]
  %narrow = trunc i64 %j to i32
  %shifted = sub i32 %narrow, %w
  %index = zext i32 %shifted to i64
  %at = getelementptr inbounds i32, ptr @small, i64 %index
  store i32 1, ptr %at
  br label %latch
latch:
  %j.next = add nuw nsw i64 %j, 1
  %more = icmp slt i64 %j.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Eight bits can wrap inside the array.
; CHECK: in @eight_bits is refused
define void @eight_bits(i64 %n, i8 %w) {
entry:
  br label %loop
loop:
  %j = phi i64 [ 0, %entry ], [ %j.next, %latch ]
  %narrow = trunc i64 %j to i8
  %shifted = sub i8 %narrow, %w
  %index = zext i8 %shifted to i64
  %at = getelementptr inbounds i32, ptr @small, i64 %index
  store i32 1, ptr %at
  br label %latch
latch:
  %j.next = add nuw nsw i64 %j, 1
  %more = icmp slt i64 %j.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The proof needs an array that is well below 4 GiB.
; CHECK: in @large_array is refused
define void @large_array(i64 %n, i32 %w) {
entry:
  br label %loop
loop:
  %j = phi i64 [ 0, %entry ], [ %j.next, %latch ]
  %narrow = trunc i64 %j to i32
  %shifted = sub i32 %narrow, %w
  %index = zext i32 %shifted to i64
  %at = getelementptr inbounds i32, ptr @huge, i64 %index
  store i32 1, ptr %at
  br label %latch
latch:
  %j.next = add nuw nsw i64 %j, 1
  %more = icmp slt i64 %j.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An iteration that skips the access says nothing of its subscript.
; CHECK: in @conditional is refused
define void @conditional(i64 %n, i32 %w, i1 %c) {
entry:
  br label %loop
loop:
  %j = phi i64 [ 0, %entry ], [ %j.next, %latch ]
  %narrow = trunc i64 %j to i32
  %shifted = sub i32 %narrow, %w
  %index = zext i32 %shifted to i64
  br i1 %c, label %arm, label %latch
arm:
  %at = getelementptr inbounds i32, ptr @small, i64 %index
  store i32 1, ptr %at
  br label %latch
latch:
  %j.next = add nuw nsw i64 %j, 1
  %more = icmp slt i64 %j.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Two jumps might cancel.
; CHECK: in @two_subscripts is refused
define void @two_subscripts(i64 %n, i32 %w) {
entry:
  br label %loop
loop:
  %j = phi i64 [ 0, %entry ], [ %j.next, %latch ]
  %narrow = trunc i64 %j to i32
  %shifted = sub i32 %narrow, %w
  %index = zext i32 %shifted to i64
  %other = add i32 %narrow, %w
  %wide = zext i32 %other to i64
  %sum = add i64 %index, %wide
  %at = getelementptr inbounds i32, ptr @small, i64 %sum
  store i32 1, ptr %at
  br label %latch
latch:
  %j.next = add nuw nsw i64 %j, 1
  %more = icmp slt i64 %j.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; After a division, a wrap is a small jump, which stays in the array.
; CHECK: in @divided is refused
define void @divided(i32 %n) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %j.next, %loop ]
  %product = mul i32 %j, 50000000
  %quotient = udiv i32 %product, 50000000
  %index = zext i32 %quotient to i64
  %at = getelementptr inbounds i32, ptr @small, i64 %index
  store i32 %j, ptr %at
  %j.next = add nuw nsw i32 %j, 1
  %more = icmp slt i32 %j.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
