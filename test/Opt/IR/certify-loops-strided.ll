; LLVM 22 may merge the operations for the members of an interleave group, and keep the flags of
; the first. So the value of a strided store is computed without flags.
; RUN: decaf-llvm --passes=certify-loops --emit=llvm %s | FileCheck %s
; RUN: decaf-llvm -march=x86-64 --passes=certify-loops,loop-vectorize -mllvm -force-vector-width=2 \
; RUN:   -mllvm -force-vector-interleave=1 -mllvm -enable-interleaved-mem-accesses --emit=llvm %s \
; RUN:   | FileCheck %s --check-prefix=VECTOR

@a = global [2000 x i64] zeroinitializer
@b = global [2000 x i64] zeroinitializer

; The addresses and the induction variable keep their flags, and the loop its certificate.
; CHECK-LABEL: define void @pairs(
; CHECK: %even = shl nuw nsw i64 %i, 1
; CHECK: %x.more = add i64 %x, 5
; CHECK: %i.next = add nuw nsw i64 %i, 1
; CHECK: br i1 %more, label %loop, label %exit{{$}}
; VECTOR-LABEL: define void @pairs(
; VECTOR-NOT: add nsw <2 x i64>
; VECTOR: add <2 x i64>
; VECTOR-NOT: add nsw <2 x i64>
define void @pairs() {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %even = shl nuw nsw i64 %i, 1
  %odd = add nuw nsw i64 %even, 1
  %b.even = getelementptr inbounds i64, ptr @b, i64 %even
  %b.odd = getelementptr inbounds i64, ptr @b, i64 %odd
  %a.even = getelementptr inbounds i64, ptr @a, i64 %even
  %a.odd = getelementptr inbounds i64, ptr @a, i64 %odd
  %x = load i64, ptr %b.even
  %y = load i64, ptr %b.odd
  %x.more = add nsw i64 %x, 5
  %y.more = add i64 %y, 5
  store i64 %x.more, ptr %a.even
  store i64 %y.more, ptr %a.odd
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp ne i64 %i.next, 1000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A store to consecutive elements is in no group.
; CHECK-LABEL: define void @consecutive(
; CHECK: %x.more = add nsw i64 %x, 5
; VECTOR-LABEL: define void @consecutive(
; VECTOR: add nsw <2 x i64>
define void @consecutive() {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %from = getelementptr inbounds i64, ptr @b, i64 %i
  %to = getelementptr inbounds i64, ptr @a, i64 %i
  %x = load i64, ptr %from
  %x.more = add nsw i64 %x, 5
  store i64 %x.more, ptr %to
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp ne i64 %i.next, 1000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
