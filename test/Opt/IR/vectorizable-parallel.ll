; Certification for the loop vectorizer: LLVM makes no dependence test for a parallel loop, and
; may reorder the accesses of one iteration.
; RUN: decaf-llvm --passes='print<vectorizable>' --emit=llvm %s -o %t.ll 2>&1 | FileCheck %s

@a = global [1000 x i32] zeroinitializer

; Consecutive accesses, in either direction, and invariant loads keep their order.
; CHECK: %loop in @consecutive is certified
define void @consecutive(i64 %n, i64 %k) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %j = sub i64 %k, %i
  %q = getelementptr i32, ptr @a, i64 %j
  %y = load i32, ptr %q, !llvm.access.group !0
  %z = load i32, ptr @a, !llvm.access.group !0
  store i32 0, ptr %p, !llvm.access.group !0
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit, !llvm.loop !2
exit:
  ret void
}

; A strided store may be moved to join a group.
; CHECK: %loop in @strided_store is refused: one iteration may read or write an element that another writes
define void @strided_store(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i64, ptr @a, i64 %i
  %q = getelementptr i32, ptr @a, i64 %i
  %y = load i32, ptr %q, !llvm.access.group !0
  store i32 0, ptr %p, !llvm.access.group !0
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit, !llvm.loop !3
exit:
  ret void
}

; So may a strided load.
; CHECK: %loop in @strided_load is refused: one iteration may read or write an element that another writes
define void @strided_load(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %q = getelementptr i64, ptr @a, i64 %i
  %y = load i32, ptr %q, !llvm.access.group !0
  store i32 0, ptr %p, !llvm.access.group !0
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit, !llvm.loop !4
exit:
  ret void
}

; Accesses of different widths overlap in part.
; CHECK: %loop in @two_widths is refused: one iteration may read or write an element that another writes
define void @two_widths(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %q = getelementptr i16, ptr @a, i64 %i
  %y = load i16, ptr %q, !llvm.access.group !0
  store i32 0, ptr %p, !llvm.access.group !0
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit, !llvm.loop !5
exit:
  ret void
}

; These strides would pass if LLVM made its own test.
; CHECK: %loop in @strided_in_step is refused: one iteration may read or write an element that another writes
define void @strided_in_step(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i64, ptr @a, i64 %i
  %q = getelementptr i32, ptr %p, i64 1
  %y = load i32, ptr %q, !llvm.access.group !0
  store i32 0, ptr %p, !llvm.access.group !0
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit, !llvm.loop !6
exit:
  ret void
}

!0 = distinct !{}
!1 = !{!"llvm.loop.parallel_accesses", !0}
!2 = distinct !{!2, !1}
!3 = distinct !{!3, !1}
!4 = distinct !{!4, !1}
!5 = distinct !{!5, !1}
!6 = distinct !{!6, !1}
