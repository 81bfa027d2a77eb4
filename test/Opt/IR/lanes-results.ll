; Outer-loop vectorization: the program prints the same with batches as without, and no lane
; reads outside its array. The seeds vary the fuel and the pauses.
; RUN: decaf-llvm -march=x86-64 --passes=lanes -mllvm -decaf-stress=1 --emit=llvm %s | FileCheck %s
; RUN: decaf-llvm --passes= --run %s > %t.expected
; RUN: for seed in 1 2 3; do \
; RUN:   decaf-llvm -march=x86-64 --passes=lanes,check-accesses -mllvm -decaf-stress=$seed \
; RUN:     --run %s | diff %t.expected -; \
; RUN: done

@links = constant [4 x i32] [i32 1, i32 2, i32 -1000, i32 -2000]
@format = constant [4 x i8] c"%d\0A\00"

declare i32 @printf(ptr, ...)

define void @show(i32 %value) {
  call i32 (ptr, ...) @printf(ptr @format, i32 %value)
  ret void
}

; Lanes part at a branch, meet again, and leave by different exits at different times.
; CHECK-LABEL: define void @two_exits(
; CHECK: lanes.take
define void @two_exits(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %join ]
  %steps = phi i32 [ 0, %outer ], [ %steps.next, %join ]
  %done = icmp ule i32 %x, 1
  br i1 %done, label %early, label %test
test:
  %odd = trunc i32 %x to i1
  br i1 %odd, label %up, label %down
up:
  %triple = mul i32 %x, 3
  %raised = add i32 %triple, 1
  br label %join
down:
  %half = lshr i32 %x, 1
  br label %join
join:
  %y = phi i32 [ %raised, %up ], [ %half, %down ]
  %cost = phi i32 [ 3, %up ], [ 1, %down ]
  %steps.next = add i32 %steps, %cost
  %again = icmp ult i32 %steps.next, 25
  br i1 %again, label %inner, label %late
early:
  br label %latch
late:
  br label %latch
latch:
  %r = phi i32 [ %steps, %early ], [ %y, %late ]
  call void @show(i32 %r)
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; The variables of the outer loop all step at once, and a step may itself change.
; CHECK-LABEL: define void @variables_that_swap(
; CHECK: lanes.take
define void @variables_that_swap(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %old = phi i32 [ 0, %entry ], [ %new, %latch ]
  %new = phi i32 [ 1, %entry ], [ %sum, %latch ]
  %total = phi i32 [ 0, %entry ], [ %total.next, %latch ]
  %start = xor i32 %old, %total
  br label %inner
inner:
  %x = phi i32 [ %start, %outer ], [ %y, %inner ]
  %j = phi i32 [ 0, %outer ], [ %j.next, %inner ]
  %y = mul i32 %x, 3
  %j.next = add i32 %j, 1
  %again = icmp ult i32 %j, 5
  br i1 %again, label %inner, label %latch
latch:
  %r = phi i32 [ %y, %inner ]
  %sum = add i32 %old, %new
  %total.next = add i32 %total, %i
  call void @show(i32 %r)
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A second inner loop starts from the result of the first, which some lanes skip.
; CHECK-LABEL: define void @two_loops(
; CHECK: lanes.take
define void @two_loops(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %skips = trunc i32 %i to i1
  br i1 %skips, label %between, label %before
before:
  br label %first
first:
  %x1 = phi i32 [ %i, %before ], [ %y1, %first ]
  %j1 = phi i32 [ 0, %before ], [ %j1.next, %first ]
  %y1 = mul i32 %x1, 5
  %j1.next = add i32 %j1, 1
  %again1 = icmp ult i32 %j1, 5
  br i1 %again1, label %first, label %between
between:
  %start = phi i32 [ 7, %outer ], [ %y1, %first ]
  br label %inner
inner:
  %x = phi i32 [ %start, %between ], [ %y, %inner ]
  %j = phi i32 [ 0, %between ], [ %j.next, %inner ]
  %y = add i32 %x, %j
  %j.next = add i32 %j, 1
  %again = icmp ult i32 %j, 5
  br i1 %again, label %inner, label %latch
latch:
  %r = phi i32 [ %y, %inner ]
  call void @show(i32 %r)
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; The innermost loop is long enough for a batch to give up inside it.
; CHECK-LABEL: define void @three_deep(
; CHECK: lanes.take
define void @three_deep(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %middle
middle:
  %m = phi i32 [ 0, %outer ], [ %m.next, %after ]
  %acc = phi i32 [ %i, %outer ], [ %y, %after ]
  %class = and i32 %i, 3
  %long = mul i32 %class, %class
  %limit = mul i32 %long, %i
  br label %inner
inner:
  %x = phi i32 [ %acc, %middle ], [ %y, %inner ]
  %j = phi i32 [ 0, %middle ], [ %j.next, %inner ]
  %t = mul i32 %x, 3
  %y = add i32 %t, %j
  %j.next = add i32 %j, 1
  %again = icmp ult i32 %j, %limit
  br i1 %again, label %inner, label %after
after:
  %m.next = add i32 %m, 1
  %goes.on = icmp ult i32 %m.next, 3
  br i1 %goes.on, label %middle, label %latch
latch:
  %r = phi i32 [ %y, %after ]
  call void @show(i32 %r)
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A lane that is still in the innermost loop when the fuel runs out must not rejoin at its next
; entry.
; CHECK-LABEL: define void @given_up(
; CHECK: lanes.take
define void @given_up(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %middle
middle:
  %second = phi i1 [ false, %outer ], [ true, %after ]
  %acc = phi i32 [ %i, %outer ], [ %y, %after ]
  %is.long = icmp eq i32 %i, 3
  %long = select i1 %is.long, i32 70000, i32 0
  %limit = select i1 %second, i32 0, i32 %long
  br label %inner
inner:
  %x = phi i32 [ %acc, %middle ], [ %y, %inner ]
  %j = phi i32 [ 0, %middle ], [ %j.next, %inner ]
  %t = mul i32 %x, 3
  %y = add i32 %t, %j
  %j.next = add i32 %j, 1
  %again = icmp ult i32 %j, %limit
  br i1 %again, label %inner, label %after
after:
  br i1 %second, label %latch, label %middle
latch:
  %r = phi i32 [ %y, %after ]
  call void @show(i32 %r)
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; Quotients of large, negative and unsigned numbers are exact.
; CHECK-LABEL: define void @division(
; CHECK: lanes.take
define void @division(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %big = sub i32 -7, %i
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %j = phi i32 [ 0, %outer ], [ %j.next, %inner ]
  %d = add i32 %j, 1
  %u = udiv i32 %big, %d
  %s = srem i32 %big, %d
  %t = add i32 %x, %u
  %y = add i32 %t, %s
  %j.next = add i32 %j, 1
  %again = icmp ult i32 %j, 5
  br i1 %again, label %inner, label %latch
latch:
  %r = phi i32 [ %y, %inner ]
  call void @show(i32 %r)
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A vector of i24 is packed in memory, unlike an array of them.
; CHECK-LABEL: define void @odd_width(
; CHECK: lanes.take
define void @odd_width(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %j = phi i32 [ 0, %outer ], [ %j.next, %inner ]
  %y = mul i32 %x, 3
  %low = trunc i32 %y to i24
  %j.next = add i32 %j, 1
  %again = icmp ult i32 %j, 5
  br i1 %again, label %inner, label %latch
latch:
  %last = phi i24 [ %low, %inner ]
  %r = zext i24 %last to i32
  call void @show(i32 %r)
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; Lanes that have finished hold subscripts outside the array.
; CHECK-LABEL: define void @table(
; CHECK: lanes.take
define void @table(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %start = and i32 %i, 3
  br label %inner
inner:
  %x = phi i32 [ %start, %outer ], [ %y, %inner ]
  %p = getelementptr inbounds i32, ptr @links, i32 %x
  %y = load i32, ptr %p
  %again = icmp sge i32 %y, 0
  br i1 %again, label %inner, label %latch
latch:
  %r = phi i32 [ %x, %inner ]
  call void @show(i32 %r)
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

define i32 @main() {
  call void @two_exits(i32 203)
  call void @variables_that_swap(i32 203)
  call void @two_loops(i32 203)
  call void @three_deep(i32 203)
  call void @given_up(i32 203)
  call void @division(i32 203)
  call void @odd_width(i32 203)
  call void @table(i32 203)
  ret i32 0
}
