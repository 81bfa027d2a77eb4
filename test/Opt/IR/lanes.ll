; Outer-loop vectorization: the batch, and how the scalar loop takes its results.
; Stress mode sets the cost model aside, and makes batches of four.
; RUN: decaf-llvm -march=x86-64 --passes=lanes -mllvm -decaf-stress=1 --emit=llvm %s | FileCheck %s

@a = global [100 x i32] zeroinitializer

declare i32 @opaque() memory(inaccessiblemem: readwrite)
declare void @decaf.check.bounds(i32, i32, ptr) memory(inaccessiblemem: readwrite)
declare void @decaf.check.divisor(i32, ptr) memory(inaccessiblemem: readwrite)

; Every fourth iteration runs the inner loop for four, and each then skips its own if its lane has
; finished.
; CHECK-LABEL: define void @batch(
; CHECK: %lane = and i64 %iteration, 3
; CHECK: lanes.iteration:
; CHECK: switch i32 %{{.*}}, label %inner{{.*}} [
; CHECK-NEXT: i32 1, label %lanes.take
; CHECK: lanes.batch:
; CHECK: lanes.loop:
; CHECK: lshr <4 x i32>
; CHECK: lanes.done:
; CHECK: store <4 x i32> {{.*}}, ptr [[RESULTS:%lanes.results[0-9]*]]
; CHECK: lanes.take:
; CHECK-NEXT: [[P:%.*]] = getelementptr inbounds i32, ptr [[RESULTS]], i64 %lane
; CHECK-NEXT: [[R:%.*]] = load i32, ptr [[P]]
; CHECK: %r = phi i32 {{.*}}[ [[R]], %lanes.take ]
define void @batch(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %r = phi i32 [ %y, %inner ]
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A batch needs fuel and a busy lane, a pause leaves no results and earns no refund, and the
; bucket is capped so that it cannot overflow.
; CHECK-LABEL: define void @fuel(
; CHECK: lanes.refund:
; CHECK: @llvm.smin.i32(i32 %{{.*}}, i32 16777216)
; CHECK: lanes.start:
; CHECK: [[ENOUGH:%.*]] = icmp sge i32 %{{.*}}, 64
; CHECK-NEXT: [[STARTS:%.*]] = and i1 %{{.*}}, [[ENOUGH]]
; CHECK-NEXT: br i1 [[STARTS]], label %lanes.batch, label %lanes.paused
; CHECK: lanes.paused:
; CHECK: store <4 x i32> zeroinitializer, ptr %lanes.results
; CHECK: lanes.batch:
; CHECK: [[BUSY:%.*]] = icmp ne i4 %{{.*}}, 0
; CHECK-NEXT: br i1 [[BUSY]], label %lanes.loop.preheader, label %lanes.done
; CHECK: lanes.ready:
; CHECK: phi i64 {{.*}}[ -1, %lanes.paused ]
define void @fuel(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; No lane starts beyond the end of the loop, whose test is frozen since it may be poison there.
; CHECK-LABEL: define void @last_iteration(
; CHECK: [[MORE:%.*]] = icmp slt <4 x i32>
; CHECK-NEXT: [[FROZEN:%.*]] = freeze <4 x i1> [[MORE]]
; CHECK-NEXT: [[BITS:%.*]] = bitcast <4 x i1> [[FROZEN]] to i4
; CHECK-NEXT: [[ENDS:%.*]] = xor i4 [[BITS]], -1
; CHECK-NEXT: sub i4 [[ENDS]], 1
define void @last_iteration(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; Where the end cannot be foreseen, all lanes start.
; CHECK-LABEL: define void @unknown_end(
; CHECK: lanes.batch:
; CHECK-NOT: @opaque
; CHECK: lanes.loop:
define void @unknown_end() {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %limit = call i32 @opaque()
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %limit
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; An idle lane may hold poison, so a condition is frozen before it meets the mask.
; CHECK-LABEL: define void @branch_condition(
; CHECK: lanes.loop:
; CHECK: [[AGAIN:%.*]] = icmp ugt <4 x i32>
; CHECK-NEXT: [[FROZEN:%.*]] = freeze <4 x i1> [[AGAIN]]
; CHECK-NEXT: and <4 x i1> %{{.*}}, [[FROZEN]]
define void @branch_condition(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; An idle lane holds any value, so no flag may promise anything.
; CHECK-LABEL: define void @flags(
; CHECK: lanes.loop:
; CHECK: = add <4 x i32>
; CHECK: = lshr <4 x i32>
; CHECK: @llvm.abs.v4i32(<4 x i32> %{{.*}}, i1 false)
define void @flags(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %t = add nuw nsw i32 %x, 2
  %h = lshr exact i32 %t, 1
  %y = call i32 @llvm.abs.i32(i32 %h, i1 true)
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; Nor may metadata.
; CHECK-LABEL: define void @metadata(
; CHECK: lanes.loop:
; CHECK: = fdiv <4 x float> %{{[^ ]*}}, %{{[^ ]*$}}
define void @metadata(i32 %n, float %f) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %g = sitofp i32 %x to float
  %h = fdiv float %g, %f, !fpmath !{float 2.5}
  %y = fptosi float %h to i32
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; An idle lane has any subscript, so each is clamped and claims no alignment.
; CHECK-LABEL: define void @gather(
; CHECK: lanes.loop:
; CHECK: [[FROZEN:%.*]] = freeze <4 x i32>
; CHECK-NEXT: @llvm.umin.v4i32(<4 x i32> [[FROZEN]], {{.*}}i32 396
; CHECK: @llvm.masked.gather.v4i32.v4p0(<4 x ptr> {{align 1 %[0-9]+,|%[0-9]+, i32 1,}}
define void @gather(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %p = getelementptr inbounds i32, ptr @a, i32 %x
  %y = load i32, ptr %p
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A load that is the same in all lanes stays scalar, and is clamped since no lane may reach it.
; CHECK-LABEL: define void @uniform_load(
; CHECK: lanes.loop:
; CHECK: @llvm.umin.i32({{.*}}, i32 396)
; CHECK: load i32, ptr %{{.*}}, align 1
define void @uniform_load(i32 %n, i32 %k) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %p = getelementptr inbounds i32, ptr @a, i32 %k
  %t = load i32, ptr %p
  %y = lshr i32 %x, %t
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A lane that would fail is dropped, and fails when the scalar loop reaches it.
; CHECK-LABEL: define void @bounds_check(
; CHECK: lanes.loop:
; CHECK: [[OK:%.*]] = icmp ult <4 x i32> {{.*}}i32 100
; CHECK-NEXT: [[FROZEN:%.*]] = freeze <4 x i1> [[OK]]
; CHECK-NEXT: [[LEFT:%.*]] = and <4 x i1> %{{.*}}, [[FROZEN]]
; CHECK: and <4 x i1> [[LEFT]],
; CHECK: {{^}}inner:
; CHECK: call void @decaf.check.bounds(i32 %x,
define void @bounds_check(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; The same holds for a divisor.
; CHECK-LABEL: define void @divisor_check(
; CHECK: lanes.loop:
; CHECK: [[OK:%.*]] = icmp ne <4 x i32> %{{.*}}, zeroinitializer
; CHECK-NEXT: freeze <4 x i1> [[OK]]
define void @divisor_check(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  call void @decaf.check.divisor(i32 %x, ptr null)
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; The scalar loop makes every check that is outside the inner loops.
; CHECK-LABEL: define void @check_in_outer_loop(
; CHECK: lanes.iteration:
; CHECK: call void @decaf.check.bounds(i32 %i,
; CHECK: lanes.batch:
; CHECK-NOT: icmp ult <4 x i32>
; CHECK: lanes.loop:
define void @check_in_outer_loop(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A vector of i1 is packed in memory, so each lane gets a byte.
; CHECK-LABEL: define void @boolean_result(
; CHECK: alloca <4 x i8>
; CHECK: lanes.take:
; CHECK: load i8
define void @boolean_result(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %odd = trunc i32 %x to i1
  %y = lshr i32 %x, 1
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %r = phi i1 [ %odd, %inner ]
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}
