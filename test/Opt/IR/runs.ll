; Strip-mining by a dependence distance that is known only at run time.
; RUN: decaf-llvm --passes=runs --emit=llvm %s | FileCheck %s

@a = global [1000 x i32] zeroinitializer
@b = global [1000 x i32] zeroinitializer
%site = type { ptr, i32, i32, ptr, ptr, i32 }
@name = private constant [2 x i8] c"a\00"
@site = private constant %site { ptr @name, i32 1, i32 1, ptr @name, ptr @name, i32 0 }
declare void @decaf.check.bounds(i32, i32, ptr) nounwind memory(inaccessiblemem: readwrite)
declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)

; A run is a multiple of 16 iterations and no longer than the distance; if that leaves none, an
; unmarked copy runs.
; CHECK-LABEL: @coins(
; CHECK: [[BYTES:%.*]] = freeze i64
; CHECK-NEXT: [[ABS:%.*]] = call i64 @llvm.abs.i64(i64 [[BYTES]], i1 false)
; CHECK-NEXT: [[MIN:%.*]] = call i64 @llvm.umin.i64(i64 9223372036854775807, i64 [[ABS]])
; CHECK-NEXT: [[ELEMENTS:%.*]] = udiv i64 [[MIN]], 4
; CHECK-NEXT: %run = and i64 [[ELEMENTS]], -16
; CHECK-NEXT: [[ANY:%.*]] = icmp ne i64 %run, 0
; CHECK-NEXT: br i1 [[ANY]], label %loop.entry, label %loop.entry.serial
; CHECK: loop.serial:
; CHECK-NOT: llvm.access.group
; CHECK: part.start:
; CHECK: %iteration = phi i64 [ 0, %part.start ], [ %iteration.next, %loop ]
; CHECK: %x = load i32, ptr %to, align 4, !llvm.access.group [[GROUP:![0-9]+]]
; CHECK: %y = load i32, ptr %from, align 4, !llvm.access.group [[GROUP]]
; CHECK: store i32 %sum, ptr %to, align 4, !llvm.access.group [[GROUP]]
; CHECK: [[WITHIN:%.*]] = icmp ne i64 %iteration.next, %run
; CHECK-NEXT: %stay = select i1 %more, i1 [[WITHIN]], i1 false
; CHECK-NEXT: br i1 %stay, label %loop, label %part.end, !llvm.loop [[LOOP:![0-9]+]]
define void @coins(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %f = sub nsw i32 %j, %k
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %y = load i32, ptr %from
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The nearer of two distances limits the run.
; CHECK-LABEL: @two_distances(
; CHECK: [[FIRST:%.*]] = call i64 @llvm.umin.i64(i64 9223372036854775807,
; CHECK: [[BOTH:%.*]] = call i64 @llvm.umin.i64(i64 [[FIRST]],
; CHECK-NEXT: udiv i64 [[BOTH]], 4
define void @two_distances(i32 %n, i32 %k, i32 %d) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %f = sub nsw i32 %j, %k
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %y = load i32, ptr %from
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  %g = add nsw i32 %j, %d
  %ahead = getelementptr i32, ptr @a, i32 %g
  %z = load i32, ptr %ahead
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Another array may be read in any order.
; CHECK-LABEL: @other_array(
; CHECK: %run = and
define void @other_array(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %f = sub nsw i32 %j, %k
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %y = load i32, ptr %from
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  %any = getelementptr i32, ptr @b, i32 %x
  %z = load i32, ptr %any
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; LLVM can judge a constant distance itself.
; CHECK-LABEL: @constant_distance(
; CHECK-NOT: llvm.access.group
define void @constant_distance(i32 %n) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %f = sub nsw i32 %j, 20
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %y = load i32, ptr %from
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Accesses that move toward each other keep no distance.
; CHECK-LABEL: @opposite_steps(
; CHECK-NOT: llvm.access.group
define void @opposite_steps(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %f = sub nsw i32 %k, %j
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %y = load i32, ptr %from
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; LLVM may reorder strided accesses within an iteration of a parallel loop.
; CHECK-LABEL: @stride_two(
; CHECK-NOT: llvm.access.group
define void @stride_two(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %f = sub nsw i32 %j, %k
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %y = load i32, ptr %from
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  %next = add nsw i32 %j, 2
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A subscript from memory keeps no distance.
; CHECK-LABEL: @gather(
; CHECK-NOT: llvm.access.group
define void @gather(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %f = sub nsw i32 %j, %k
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %y = load i32, ptr %from
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  %any = getelementptr i32, ptr @a, i32 %x
  %z = load i32, ptr %any
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Every iteration writes the same element of the other array.
; CHECK-LABEL: @fixed_store(
; CHECK-NOT: llvm.access.group
define void @fixed_store(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %f = sub nsw i32 %j, %k
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %y = load i32, ptr %from
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  store i32 %sum, ptr @b
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A wider load reaches nearer than its distance says.
; CHECK-LABEL: @wide_load(
; CHECK-NOT: llvm.access.group
define void @wide_load(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %f = sub nsw i32 %j, %k
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %wide = load i64, ptr %from
  %y = trunc i64 %wide to i32
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Distances in arrays of different widths do not divide by one size.
; CHECK-LABEL: @two_widths(
; CHECK-NOT: llvm.access.group
define void @two_widths(i32 %n, i32 %k, i32 %d) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %byte = getelementptr i8, ptr @b, i32 %j
  store i8 0, ptr %byte
  %f = sub nsw i32 %j, %k
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i8, ptr %to
  %y = load i8, ptr %from
  store i32 1, ptr %to
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A pointer that may point into the array has no known distance.
; CHECK-LABEL: @may_alias(
; CHECK-NOT: llvm.access.group
define void @may_alias(i32 %n, i32 %k, ptr %p) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %f = sub nsw i32 %j, %k
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %y = load i32, ptr %from
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  %any = getelementptr i32, ptr %p, i32 %j
  %z = load i32, ptr %any
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Only loads and stores have a distance.
; CHECK-LABEL: @fill(
; CHECK-NOT: llvm.access.group
define void @fill(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %loop ]
  %f = sub nsw i32 %j, %k
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %y = load i32, ptr %from
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  call void @llvm.memset.p0.i64(ptr @a, i8 0, i64 400, i1 false)
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Another exit would bypass the block that starts the next run.
; CHECK-LABEL: @second_exit(
; CHECK-NOT: llvm.access.group
define void @second_exit(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %f = sub nsw i32 %j, %k
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %y = load i32, ptr %from
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  %zero = icmp eq i32 %sum, 0
  br i1 %zero, label %exit, label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; CHECK: [[LOOP]] = distinct !{[[LOOP]], [[PARALLEL:![0-9]+]],
; CHECK: [[PARALLEL]] = !{!"llvm.loop.parallel_accesses", [[GROUP]]}
