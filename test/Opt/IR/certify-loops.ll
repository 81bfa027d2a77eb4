; A loop that is not certified is marked, and LLVM's vectorizer then leaves it alone. The files
; vectorizable-*.ll show which loops are certified.
; RUN: decaf-llvm --passes=certify-loops --emit=llvm %s | FileCheck %s
; RUN: decaf-llvm -march=x86-64 --passes=certify-loops,loop-vectorize --emit=llvm %s \
; RUN:   | FileCheck %s --check-prefix=VECTOR
; Without the marks, LLVM does take the loop that was refused.
; RUN: decaf-llvm -march=x86-64 --passes=certify-loops,loop-vectorize -mllvm -decaf-unguarded \
; RUN:   --emit=llvm %s | FileCheck %s --check-prefix=UNGUARDED

@a = global [1000 x i32] zeroinitializer
@last = global i32 0

; A certified loop gets no hint.
; CHECK-LABEL: define void @certified(
; CHECK: br i1 %more, label %loop, label %exit{{$}}
; VECTOR-LABEL: define void @certified(
; VECTOR: store <4 x i32>
define void @certified(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  store i32 0, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A refused loop loses the hints that ask for vectors, and keeps its others.
; CHECK-LABEL: define void @hinted(
; CHECK: br i1 %more, {{.*}} !llvm.loop [[HINTED:![0-9]+]]
; VECTOR-LABEL: define void @hinted(
; VECTOR-NOT: vector.body
; UNGUARDED-LABEL: define void @hinted(
; UNGUARDED: vector.body
define void @hinted(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  store i32 %x, ptr @last
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit, !llvm.loop !0
exit:
  ret void
}

; The pass forms LCSSA itself, or it would miss this result.
; CHECK-LABEL: define void @live_out(
; CHECK: br i1 %more, {{.*}} !llvm.loop [[LIVE:![0-9]+]]
define void @live_out(i64 %n) {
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
  store i32 %x, ptr @last
  ret void
}

; An outer loop is marked too, since its inner loop may yet be deleted.
; CHECK-LABEL: define void @outer(
; CHECK: br i1 %more, {{.*}} !llvm.loop [[OUTER:![0-9]+]]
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

; The copy of a loop that versioning leaves behind is judged like any other.
; CHECK-LABEL: define void @fallback(
; CHECK: br i1 %more, {{.*}} !llvm.loop [[FALLBACK:![0-9]+]]
define void @fallback(i64 %n, i32 %v) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  store i32 %v, ptr @last
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit, !llvm.loop !5
exit:
  ret void
}

; CHECK-DAG: [[HINTED]] = distinct !{[[HINTED]], [[UNROLL:![0-9]+]], [[OFF:![0-9]+]]}
; CHECK-DAG: [[UNROLL]] = !{!"llvm.loop.unroll.disable"}
; CHECK-DAG: [[OFF]] = !{!"llvm.loop.vectorize.enable", i1 false}
; CHECK-DAG: [[LIVE]] = distinct !{[[LIVE]], [[OFF]]}
; CHECK-DAG: [[OUTER]] = distinct !{[[OUTER]], [[OFF]]}
; CHECK-DAG: [[FALLBACK]] = distinct !{[[FALLBACK]], !{{[0-9]+}}, [[OFF]]}
!0 = distinct !{!0, !1, !2, !3, !4}
!1 = !{!"llvm.loop.vectorize.enable", i1 true}
!2 = !{!"llvm.loop.vectorize.width", i32 4}
!3 = !{!"llvm.loop.interleave.count", i32 2}
!4 = !{!"llvm.loop.unroll.disable"}
!5 = distinct !{!5, !6}
!6 = !{!"decaf.loop.fallback", i32 1}
