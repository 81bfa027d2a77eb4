; A nest is rescheduled behind a test that none of its checks can fail, and the old one stays as
; the fallback.
; RUN: decaf-llvm --passes=nests -march=x86-64 --emit=llvm %s | FileCheck %s

@a = global [1000 x i32] zeroinitializer
@b = global [1000 x i32] zeroinitializer
@m = global [100 x [100 x i32]] zeroinitializer
%site = type { ptr, i32, i32, ptr, ptr, i32 }
@name = private constant [2 x i8] c"a\00"
@site = private constant %site { ptr @name, i32 1, i32 1, ptr @name, ptr @name, i32 0 }
declare void @decaf.check.bounds(i32, i32, ptr) nounwind memory(inaccessiblemem: readwrite)
declare void @decaf.check.divisor(i32, ptr) nounwind memory(inaccessiblemem: readwrite)

; Column sums are interchanged and unrolled-and-jammed; parameters are frozen and kept small, so
; that the test itself neither overflows nor divides by zero.
; CHECK-LABEL: @columns(
; CHECK: [[N:%.*]] = freeze i32 %n
; CHECK-NEXT: [[WIDE:%.*]] = sext i32 [[N]] to i64
; CHECK-NEXT: [[BIASED:%.*]] = add i64 [[WIDE]], 67108864
; CHECK-NEXT: [[SMALL:%.*]] = icmp ule i64 [[BIASED]], 134217728
; CHECK-NEXT: and i1 true, [[SMALL]]
; CHECK-NEXT: [[P0:%.*]] = select i1 [[SMALL]], i64 [[WIDE]], i64 0
; CHECK: [[STRIDE:%.*]] = call i64 @llvm.smax.i64(i64 %{{.*}}, i64 1)
; CHECK-NEXT: udiv i64 1000, [[STRIDE]]
; CHECK: icmp sle i64 [[P0]], 11
; CHECK: br i1 %{{.*}}, label %nest.entry, label %entry.split
; CHECK-NOT: @decaf.check
; CHECK: load i32, {{.*}} !llvm.access.group [[GROUP:![0-9]+]]
; CHECK-COUNT-8: getelementptr inbounds i32, ptr @b,
; CHECK: store i32 {{.*}} !llvm.access.group [[GROUP]]
; CHECK: br i1 {{.*}} !llvm.loop [[KERNEL:![0-9]+]]
; CHECK-NOT: @decaf.check
; CHECK: entry.split:
; CHECK: call void @decaf.check.bounds(i32 %h
define void @columns(i32 %n, i32 %k) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %row = mul i32 %j, %k
  %h = add i32 %row, %i
  call void @decaf.check.bounds(i32 %h, i32 1000, ptr @site)
  %from = getelementptr i32, ptr @b, i32 %h
  %x = load i32, ptr %from
  %to = getelementptr i32, ptr @a, i32 %i
  %old = load i32, ptr %to
  %new = add i32 %old, %x
  store i32 %new, ptr %to
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; The divisor is tested once, frozen.
; CHECK-LABEL: @divisor(
; CHECK: [[D:%.*]] = freeze i32 %d
; CHECK-NEXT: [[NONZERO:%.*]] = icmp ne i32 [[D]], 0
; CHECK-NEXT: and i1 %{{.*}}, [[NONZERO]]
; CHECK: nest.entry:
; CHECK-NOT: @decaf.check
; CHECK: entry.split:
define void @divisor(i32 %n, i32 %d) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %from = getelementptr [100 x i32], ptr @m, i32 %j, i32 %i
  %y = load i32, ptr %from
  call void @decaf.check.divisor(i32 %d, ptr @site)
  %x = udiv i32 %y, %d
  %to = getelementptr i32, ptr @a, i32 %i
  %old = load i32, ptr %to
  %new = add i32 %old, %x
  store i32 %new, ptr %to
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A sum is expanded to an array, which must be large enough, so that the loops can be
; distributed and interchanged.
; CHECK-LABEL: @expanded(
; CHECK: [[FITS:%.*]] = icmp sle i64 %{{.*}}, 16384
; CHECK-NEXT: and i1 true, [[FITS]]
; CHECK: nest.entry:
; CHECK: getelementptr inbounds i32, ptr @nest.cells
define void @expanded(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %sum = phi i32 [ 0, %before ], [ %step, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %from = getelementptr [100 x i32], ptr @m, i32 %j, i32 %i
  %x = load i32, ptr %from
  %step = add i32 %sum, %x
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %p = getelementptr i32, ptr @a, i32 %i
  store i32 %sum, ptr %p
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Two edges from one switch must bring the same copy of a value.
; CHECK-LABEL: @switch(
; CHECK: nest.entry:
; CHECK: phi i32 [ [[SAME:%[^,]*]], [[FROM:%[^ ]*]] ], [ [[SAME]], [[FROM]] ]
define void @switch(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  %triple = mul i32 %i, 3
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %next ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %from = getelementptr [100 x i32], ptr @m, i32 %j, i32 %i
  %y = load i32, ptr %from
  switch i32 %y, label %other [ i32 1, label %next i32 2, label %next ]
other:
  br label %next
next:
  %x = phi i32 [ %triple, %body ], [ %triple, %body ], [ 0, %other ]
  %to = getelementptr i32, ptr @a, i32 %i
  %old = load i32, ptr %to
  %new = add i32 %old, %x
  store i32 %new, ptr %to
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A guarded load is not moved ahead of the kernel, though its address does not change there.
; CHECK-LABEL: @guarded_operand(
; CHECK: nest.entry:
; CHECK-NOT: ptr @b
; CHECK: {{^}}then{{[0-9]+}}:
; CHECK: ptr @b
define void @guarded_operand(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %next ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %from = getelementptr [100 x i32], ptr @m, i32 %j, i32 %i
  %y = load i32, ptr %from
  %c = icmp sgt i32 %j, 3
  br i1 %c, label %then, label %next
then:
  %h = sub i32 %j, 4
  %at = getelementptr i32, ptr @b, i32 %h
  %z = load i32, ptr %at
  br label %next
next:
  %x = phi i32 [ %y, %body ], [ %z, %then ]
  %to = getelementptr i32, ptr @a, i32 %i
  %old = load i32, ptr %to
  %new = add i32 %old, %x
  store i32 %new, ptr %to
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A dependence of distance (1, -1) forbids the interchange.
; CHECK-LABEL: @diagonal(
; CHECK-NOT: nest.entry
define void @diagonal(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %up = add i32 %j, 1
  %right = add i32 %i, 1
  %from = getelementptr [100 x i32], ptr @m, i32 %up, i32 %i
  %x = load i32, ptr %from
  %to = getelementptr [100 x i32], ptr @m, i32 %j, i32 %right
  store i32 %x, ptr %to
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; The new nest would never run, since every long loop fails the check.
; CHECK-LABEL: @never_safe(
; CHECK-NOT: nest.entry
define void @never_safe(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  call void @decaf.check.bounds(i32 %j, i32 5, ptr @site)
  %from = getelementptr [100 x i32], ptr @m, i32 %j, i32 %i
  %x = load i32, ptr %from
  %to = getelementptr i32, ptr @a, i32 %i
  %old = load i32, ptr %to
  %new = add i32 %old, %x
  store i32 %new, ptr %to
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; CHECK: [[KERNEL]] = distinct !{[[KERNEL]], [[PARALLEL:![0-9]+]],
; CHECK: [[PARALLEL]] = !{!"llvm.loop.parallel_accesses", [[GROUP]]}
