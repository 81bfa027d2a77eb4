; Loop versioning: one test chooses between a loop without checks and a copy that has them all.
; RUN: decaf-llvm --passes=version --emit=llvm %s | FileCheck %s
; A fallback is not versioned again.
; RUN: decaf-llvm --passes=version,version --emit=llvm %s | FileCheck %s --check-prefix=TWICE
; TWICE-NOT: .checked.checked

declare void @print()

declare void @decaf.check.bounds(i32, i32, ptr)
declare void @decaf.check.divisor(i32, ptr)
declare void @decaf.check.divisor64(i64, ptr)
declare void @decaf.check.result(i32, ptr)

; The limit is frozen, since the test branches on it, and the result comes from either version.
; CHECK-LABEL: define {{.*}}@versioned(
; CHECK: freeze i32 %n
; CHECK: icmp sle i64 %{{.*}}, 99
; CHECK: br i1 %{{.*}}, label %loop.entry, label %loop.entry.checked
; CHECK: {{^}}loop.checked:
; CHECK: @decaf.check.bounds(i32 %i.checked, i32 100, ptr null) #{{[0-9]+}}
; CHECK: br i1 {{.*}}, !llvm.loop
; CHECK: {{^}}loop:
; CHECK-NOT: @decaf.check
; CHECK: {{^}}exit:
; CHECK-NEXT: phi i32 [ %{{.*}} ], [ %{{.*}} ]
define i32 @versioned(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %i
}

; A test that folds needs no copy, and the subscript's arithmetic gets 'nsw'.
; CHECK-LABEL: define {{.*}}@always_safe(
; CHECK-NOT: .checked
; CHECK: %x = add nsw i32 %i, 90
; CHECK-NOT: @decaf.check
define void @always_safe() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = add i32 %i, 90
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The last iteration fails.
; CHECK-LABEL: define {{.*}}@one_too_high(
; CHECK-NOT: .checked
; CHECK: call void @decaf.check
; CHECK-NOT: .checked
define void @one_too_high() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = add i32 %i, 91
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The first iteration fails.
; CHECK-LABEL: define {{.*}}@one_too_low(
; CHECK-NOT: .checked
; CHECK: call void @decaf.check
; CHECK-NOT: .checked
define void @one_too_low() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = add i32 %i, -1
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Bounds that are not valid prove nothing, even if they look right.
; CHECK-LABEL: define {{.*}}@invalid(
; CHECK-NOT: .checked
; CHECK: call void @decaf.check
; CHECK-NOT: .checked
define void @invalid() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %below = add i32 %i, -1
  %x = urem i32 %below, 7
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A check that no test can cover stays in both versions.
; CHECK-LABEL: define {{.*}}@unbounded(
; CHECK: {{^}}loop:
; CHECK-NOT: @decaf.check
; CHECK: @decaf.check.bounds(i32 %any,
define void @unbounded(i32 %n, ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  %any = load i32, ptr %p
  call void @decaf.check.bounds(i32 %any, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A check for a missing result is never moved.
; CHECK-LABEL: define {{.*}}@result(
; CHECK-NOT: .checked
; CHECK: call void @decaf.check
; CHECK-NOT: .checked
define void @result() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.result(i32 %i, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A guard makes the subscript safe, but the sum may still wrap, and gets no 'nsw'.
; CHECK-LABEL: define {{.*}}@guarded_wraps(
; CHECK: %sum = add i32 %any, 1
; CHECK-NOT: @decaf.check
define void @guarded_wraps(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %any = load i32, ptr %p
  %sum = add i32 %any, 1
  %guard = icmp ult i32 %sum, 100
  br i1 %guard, label %then, label %latch
then:
  call void @decaf.check.bounds(i32 %sum, i32 100, ptr null)
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Where a sum gets 'nsw' that the subscript's bounds do not imply, the test covers that too.
; CHECK-LABEL: define {{.*}}@exactness_tested(
; CHECK: icmp sle i64 %{{.*}}, 2147483647
; CHECK: br i1 %{{.*}}, label %loop.entry,
; CHECK: {{^}}loop:
; CHECK: %sum = add nsw i32 %i, %n
define void @exactness_tested(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %sum = add i32 %i, %n
  %bit = trunc i32 %sum to i8
  %x = zext i8 %bit to i32
  call void @decaf.check.bounds(i32 %x, i32 256, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Intervals are for ints and longs, so a sum of bytes gets no 'nsw'.
; CHECK-LABEL: define {{.*}}@narrow_arithmetic(
; CHECK: %sum = add i8 %byte, 100
; CHECK-NOT: @decaf.check
define void @narrow_arithmetic(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %byte = load i8, ptr %p
  %sum = add i8 %byte, 100
  %x = zext i8 %sum to i32
  call void @decaf.check.bounds(i32 %x, i32 256, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An invariant divisor of any size is compared with zero.
; CHECK-LABEL: define {{.*}}@invariant_divisor(
; CHECK: [[D:%.*]] = freeze i64 %d
; CHECK-NEXT: [[SAFE:%.*]] = icmp ne i64 [[D]], 0
; CHECK-NEXT: br i1 [[SAFE]], label %loop.entry,
; CHECK: {{^}}loop:
; CHECK-NOT: @decaf.check
define void @invariant_divisor(i64 %d) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.divisor64(i64 %d, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A divisor that stays on one side of zero needs no check.
; CHECK-LABEL: define {{.*}}@divisor_of_one_sign(
; CHECK-NOT: @decaf.check
; CHECK: ret void
define void @divisor_of_one_sign() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %above = add i32 %i, 1
  call void @decaf.check.divisor(i32 %above, ptr null)
  %below = add i32 %i, -10
  call void @decaf.check.divisor(i32 %below, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; One that starts at zero, ends there, is unknown or has invalid bounds keeps its check.
; CHECK-LABEL: define {{.*}}@divisor_reaches_zero(
; CHECK-NOT: .checked
; CHECK: divisor(i32 %i,
; CHECK: divisor(i32 %below,
; CHECK: divisor(i32 %any,
; CHECK: divisor(i32 %wraps,
define void @divisor_reaches_zero(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.divisor(i32 %i, ptr null)
  %below = add i32 %i, -9
  call void @decaf.check.divisor(i32 %below, ptr null)
  %any = load i32, ptr %p
  call void @decaf.check.divisor(i32 %any, ptr null)
  %next = add i32 %i, 1
  %wraps = mul i32 %next, 1073741824
  call void @decaf.check.divisor(i32 %wraps, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Beside a call, a check costs too little to copy the loop.
; CHECK-LABEL: define {{.*}}@calls(
; CHECK-NOT: .checked
; CHECK: call void @decaf.check
; CHECK-NOT: .checked
define void @calls(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  call void @print()
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A nest is tested once, before its outer loop.
; CHECK-LABEL: define {{.*}}@nest(
; CHECK: label %loop.entry, label %loop.entry.checked
; CHECK: {{^}}loop.checked:
; CHECK: {{^}}inner.checked:
; CHECK: @decaf.check
; CHECK: {{^}}loop:
; CHECK-NOT: @decaf.check
define void @nest(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %inner.j = phi i32 [ 0, %loop ], [ %inner.next, %inner ]
  call void @decaf.check.bounds(i32 %inner.j, i32 100, ptr null)
  %inner.next = add nsw i32 %inner.j, 1
  %inner.more = icmp slt i32 %inner.next, %n
  br i1 %inner.more, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Loops side by side are versioned one by one, so that nothing is copied twice.
; CHECK-LABEL: define {{.*}}@siblings(
; CHECK-NOT: {{^}}loop.checked:
; CHECK: {{^}}first.checked:
; CHECK: {{^}}second.checked:
define void @siblings(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %first
first:
  %first.j = phi i32 [ 0, %loop ], [ %first.next, %first ]
  call void @decaf.check.bounds(i32 %first.j, i32 100, ptr null)
  %first.next = add nsw i32 %first.j, 1
  %first.more = icmp slt i32 %first.next, %n
  br i1 %first.more, label %first, label %between
between:
  br label %second
second:
  %second.j = phi i32 [ 0, %between ], [ %second.next, %second ]
  call void @decaf.check.bounds(i32 %second.j, i32 100, ptr null)
  %second.next = add nsw i32 %second.j, 1
  %second.more = icmp slt i32 %second.next, %n
  br i1 %second.more, label %second, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A loop that cannot be given a preheader has no place for the test.
; CHECK-LABEL: define {{.*}}@no_preheader(
; CHECK-NOT: .checked
; CHECK: call void @decaf.check
; CHECK-NOT: .checked
define void @no_preheader(ptr %to) {
entry:
  indirectbr ptr %to, [label %loop, label %exit]
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; CHECK: attributes #{{[0-9]+}} = { "decaf-fallback" }
; CHECK: !{!"decaf.loop.fallback", i32 1}
