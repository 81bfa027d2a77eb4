; If-conversion under the usual cost model: a filter loses its branch and still gives the same result.
; RUN: decaf-llvm --passes=selects --emit=llvm %s | FileCheck %s
; RUN: decaf-llvm --passes=selects,check-accesses --run %s | FileCheck %s --check-prefix=OUTPUT
; OUTPUT: 3 1 2

@values = global [6 x i32] [i32 3, i32 9, i32 1, i32 2, i32 8, i32 7]
@kept = global [3 x i32] zeroinitializer
@format = constant [10 x i8] c"%d %d %d\0A\00"

declare i32 @printf(ptr, ...)

; The last two iterations speculate a store past the end, which must neither stray nor change the
; last element.
; CHECK-LABEL: define void @filter(
; CHECK-NOT: br i1 %c
; CHECK: @llvm.umin.i32(
; CHECK: select i1 %c, i32 %x,
; CHECK: select i1 %c, i64 %raised, i64 %count
define void @filter(i32 %pivot) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  %count = phi i64 [ 0, %entry ], [ %count.next, %latch ]
  %p = getelementptr inbounds i32, ptr @values, i64 %i
  %x = load i32, ptr %p
  %c = icmp slt i32 %x, %pivot
  br i1 %c, label %then, label %latch
then:
  %q = getelementptr inbounds i32, ptr @kept, i64 %count
  store i32 %x, ptr %q
  %raised = add i64 %count, 1
  br label %latch
latch:
  %count.next = phi i64 [ %raised, %then ], [ %count, %loop ]
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, 6
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A test of the induction variable is predicted well.
; CHECK-LABEL: define void @predictable(
; CHECK: br i1 %c
define void @predictable(i32 %pivot) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  %count = phi i64 [ 0, %entry ], [ %count.next, %latch ]
  %p = getelementptr inbounds i32, ptr @values, i64 %i
  %x = load i32, ptr %p
  %c = icmp ult i64 %i, 3
  br i1 %c, label %then, label %latch
then:
  %q = getelementptr inbounds i32, ptr @kept, i64 %count
  store i32 %x, ptr %q
  %raised = add i64 %count, 1
  br label %latch
latch:
  %count.next = phi i64 [ %raised, %then ], [ %count, %loop ]
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, 6
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A clamp would make a scatter of a store that LLVM can mask.
; CHECK-LABEL: define void @for_the_vectorizer(
; CHECK: br i1 %c
define void @for_the_vectorizer(i32 %pivot) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  %count = phi i64 [ 0, %entry ], [ %count.next, %latch ]
  %p = getelementptr inbounds i32, ptr @values, i64 %i
  %x = load i32, ptr %p
  %c = icmp slt i32 %x, %pivot
  br i1 %c, label %then, label %latch
then:
  %q = getelementptr inbounds i32, ptr @kept, i64 %i
  store i32 %x, ptr %q
  %raised = add i64 %count, 1
  br label %latch
latch:
  %count.next = phi i64 [ %raised, %then ], [ %count, %loop ]
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, 6
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

define i32 @main() {
  call void @filter(i32 5)
  %k0 = load i32, ptr getelementptr (i32, ptr @kept, i64 0)
  %k1 = load i32, ptr getelementptr (i32, ptr @kept, i64 1)
  %k2 = load i32, ptr getelementptr (i32, ptr @kept, i64 2)
  call i32 (ptr, ...) @printf(ptr @format, i32 %k0, i32 %k1, i32 %k2)
  ret i32 0
}
