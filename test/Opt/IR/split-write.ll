; Splitting at the one iteration that writes an element which all of them read.
; RUN: decaf-llvm --passes=split --emit=llvm %s | FileCheck %s

@a = global [1000 x i32] zeroinitializer
@b = global [1000 x i32] zeroinitializer
%site = type { ptr, i32, i32, ptr, ptr, i32 }
@name = private constant [2 x i8] c"a\00"
@site = private constant %site { ptr @name, i32 1, i32 1, ptr @name, ptr @name, i32 0 }
declare void @decaf.check.bounds(i32, i32, ptr) nounwind memory(inaccessiblemem: readwrite)
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)

; The load moves to the start of each part, and a part ends with the iteration that writes.
; CHECK-LABEL: @reread(
; CHECK: [[BYTES:%.*]] = freeze i64
; CHECK-NEXT: %writing = sdiv i64 [[BYTES]], 4
; CHECK: part.start:
; CHECK: %x = load i32, ptr %p
; CHECK: loop:
; CHECK-NOT: load
; CHECK: [[OTHER:%.*]] = icmp ne i64 %iteration, %writing
; CHECK-NEXT: %stay = select i1 %more, i1 [[OTHER]], i1 false
define void @reread(i32 %n, i32 %k) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %q = getelementptr i32, ptr @a, i32 %j
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A store that moves down reaches the element after a negative distance.
; CHECK-LABEL: @backward(
; CHECK: %writing = sdiv i64 %{{.*}}, -4
define void @backward(i32 %n, i32 %k) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 999, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %q = getelementptr i32, ptr @a, i32 %j
  store i32 %x, ptr %q
  %next = add nsw i32 %j, -1
  %more = icmp sgt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A store to another array does not matter.
; CHECK-LABEL: @other_array(
; CHECK: %writing = sdiv
define void @other_array(i32 %n, i32 %k) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %q = getelementptr i32, ptr @a, i32 %j
  store i32 %x, ptr %q
  store i32 %x, ptr @b
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A second store may write the element in any iteration.
; CHECK-LABEL: @two_stores(
; CHECK-NOT: part.start
define void @two_stores(i32 %n, i32 %k) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %q = getelementptr i32, ptr @a, i32 %j
  store i32 %x, ptr %q
  store i32 %j, ptr @a
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The load must see what the same iteration has stored.
; CHECK-LABEL: @store_first(
; CHECK-NOT: part.start
define void @store_first(i32 %n, i32 %k) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = add i32 %j, 1
  %q = getelementptr i32, ptr @a, i32 %j
  store i32 %x, ptr %q
  %y = load i32, ptr %p
  store i32 %y, ptr @b
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Four iterations each write a byte of the element.
; CHECK-LABEL: @narrow_store(
; CHECK-NOT: part.start
define void @narrow_store(i32 %n, i32 %k) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %q = getelementptr i8, ptr @a, i32 %j
  store i8 1, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A store that stands still may write the element in every iteration.
; CHECK-LABEL: @fixed_store(
; CHECK-NOT: part.start
define void @fixed_store(i32 %n, i32 %k) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %y = add i32 %x, 1
  store i32 %y, ptr @a
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Two pointers that may alias have no known distance.
; CHECK-LABEL: @unknown_distance(
; CHECK-NOT: part.start
define void @unknown_distance(i32 %n, ptr %p) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = load i32, ptr %p
  %q = getelementptr i32, ptr @a, i32 %j
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; This load reads another element in each iteration.
; CHECK-LABEL: @moving_load(
; CHECK-NOT: part.start
define void @moving_load(i32 %n) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %p = getelementptr i32, ptr @a, i32 %j
  %x = load i32, ptr %p
  %h = add nsw i32 %j, 1
  %q = getelementptr i32, ptr @a, i32 %h
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A load that may not run must not move ahead of its condition.
; CHECK-LABEL: @conditional_load(
; CHECK-NOT: part.start
define void @conditional_load(i32 %n, i32 %k, i1 %c) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  br i1 %c, label %then, label %latch
then:
  %x = load i32, ptr %p
  %q = getelementptr i32, ptr @a, i32 %j
  store i32 %x, ptr %q
  br label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Nor may it move ahead of its check.
; CHECK-LABEL: @checked_load(
; CHECK-NOT: part.start
define void @checked_load(i32 %n, i32 %k) {
entry:
  %p = getelementptr i32, ptr @a, i32 %k
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  call void @decaf.check.bounds(i32 %k, i32 1000, ptr @site)
  %x = load i32, ptr %p
  %q = getelementptr i32, ptr @a, i32 %j
  store i32 %x, ptr %q
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
