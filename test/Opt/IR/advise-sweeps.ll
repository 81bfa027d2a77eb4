; Before a loop that fills part of a very large array, that part is put on huge pages.
; RUN: decaf-llvm --passes=advise-sweeps,instsimplify --emit=llvm %s | FileCheck %s
; The count may be poison, and must be frozen before it is passed on.
; RUN: decaf-llvm --passes=advise-sweeps --emit=llvm %s | FileCheck %s --check-prefix=FROZEN
; FROZEN-LABEL: @unknown_count(
; FROZEN: freeze i32 %

@a = internal global [100000000 x i32] zeroinitializer
@small = internal global [1000 x i32] zeroinitializer

; The advice runs from the first store to the last.
; CHECK-LABEL: define {{.*}}@fills(
; CHECK: call void @decaf_advise_huge_pages(ptr @a, i64 3999996)
; CHECK: loop:
define void @fills() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %at = getelementptr inbounds i32, ptr @a, i32 %i
  store i32 1, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 1000000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A count that is known only at run time is computed before the loop.
; CHECK-LABEL: define {{.*}}@unknown_count(
; CHECK: call void @decaf_advise_huge_pages(ptr @a, i64 %{{.*}})
; CHECK: loop:
define void @unknown_count(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %at = getelementptr inbounds i32, ptr @a, i32 %i
  store i32 1, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A stride of more than a page would waste memory, so the advice is empty.
; CHECK-LABEL: define {{.*}}@skips_pages(
; CHECK: call void @decaf_advise_huge_pages(ptr @a, i64 0)
define void @skips_pages() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %at = getelementptr inbounds [2000 x i32], ptr @a, i32 %i
  store i32 1, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 1000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A smaller array is left to the hugepages pass.
; CHECK-LABEL: define {{.*}}@small_array(
; CHECK-NOT: @decaf_advise
; CHECK: ret void
define void @small_array() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %at = getelementptr inbounds i32, ptr @small, i32 %i
  store i32 1, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 1000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A store that may not run may touch few pages.
; CHECK-LABEL: define {{.*}}@conditional(
; CHECK-NOT: @decaf_advise
; CHECK: ret void
define void @conditional(i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br i1 %c, label %then, label %latch
then:
  %at = getelementptr inbounds i32, ptr @a, i32 %i
  store i32 1, ptr %at
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 1000000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So may a loop with a second exit.
; CHECK-LABEL: define {{.*}}@leaves_early(
; CHECK-NOT: @decaf_advise
; CHECK: ret void
define void @leaves_early(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %at = getelementptr inbounds i32, ptr @a, i32 %i
  store i32 1, ptr %at
  %stop = icmp eq i32 %i, %n
  br i1 %stop, label %exit, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 1000000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An address that is not affine has no known range.
; CHECK-LABEL: define {{.*}}@scattered(
; CHECK-NOT: @decaf_advise
; CHECK: ret void
define void @scattered(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %k = load i32, ptr %p
  %at = getelementptr inbounds i32, ptr @a, i32 %k
  store i32 1, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 1000000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Nor has a loop whose trip count is unknown.
; CHECK-LABEL: define {{.*}}@uncounted(
; CHECK-NOT: @decaf_advise
; CHECK: ret void
define void @uncounted(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %at = getelementptr inbounds i32, ptr @a, i32 %i
  store i32 1, ptr %at
  %n = load i32, ptr %p
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A nest is advised once, and only if its inner loop is entered.
; CHECK-LABEL: define {{.*}}@guarded_rows(
; CHECK: [[C:%.*]] = freeze i1 %skip
; CHECK: [[ENTERED:%.*]] = icmp eq i1 [[C]], false
; CHECK: [[SIZE:%.*]] = select i1 [[ENTERED]], i64 3999996, i64 0
; CHECK-NEXT: @decaf_advise_huge_pages(ptr @a, i64 [[SIZE]])
; CHECK: loop:
define void @guarded_rows(i1 %skip) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br i1 %skip, label %latch, label %inner
inner:
  %j = phi i32 [ 0, %loop ], [ %j.next, %inner ]
  %at = getelementptr inbounds [1000 x i32], ptr @a, i32 %i, i32 %j
  store i32 1, ptr %at
  %j.next = add nsw i32 %j, 1
  %again = icmp slt i32 %j.next, 1000
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 1000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; With a guard that varies, each row is advised by itself.
; CHECK-LABEL: define {{.*}}@some_rows(
; CHECK-NOT: @decaf_advise
; CHECK: loop:
; CHECK: @decaf_advise_huge_pages(
; CHECK: inner:
define void @some_rows(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %skip = icmp eq i32 %i, %n
  br i1 %skip, label %latch, label %inner
inner:
  %j = phi i32 [ 0, %loop ], [ %j.next, %inner ]
  %at = getelementptr inbounds [1000 x i32], ptr @a, i32 %i, i32 %j
  store i32 1, ptr %at
  %j.next = add nsw i32 %j, 1
  %again = icmp slt i32 %j.next, 1000
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 1000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So it is if the guard is not always reached.
; CHECK-LABEL: define {{.*}}@guard_not_reached(
; CHECK-NOT: @decaf_advise
; CHECK: loop:
; CHECK: @decaf_advise_huge_pages(
; CHECK: inner:
define void @guard_not_reached(i32 %n, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %skip = icmp eq i32 %i, %n
  br i1 %skip, label %latch, label %guard
guard:
  br i1 %c, label %inner, label %latch
inner:
  %j = phi i32 [ 0, %guard ], [ %j.next, %inner ]
  %at = getelementptr inbounds [1000 x i32], ptr @a, i32 %i, i32 %j
  store i32 1, ptr %at
  %j.next = add nsw i32 %j, 1
  %again = icmp slt i32 %j.next, 1000
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 1000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So it is if the outer loop has a second exit.
; CHECK-LABEL: define {{.*}}@outer_leaves_early(
; CHECK-NOT: @decaf_advise
; CHECK: loop:
; CHECK: @decaf_advise_huge_pages(
; CHECK: inner:
define void @outer_leaves_early(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %stop = icmp eq i32 %i, %n
  br i1 %stop, label %exit, label %inner
inner:
  %j = phi i32 [ 0, %loop ], [ %j.next, %inner ]
  %at = getelementptr inbounds [1000 x i32], ptr @a, i32 %i, i32 %j
  store i32 1, ptr %at
  %j.next = add nsw i32 %j, 1
  %again = icmp slt i32 %j.next, 1000
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 1000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An inner loop with a second exit may fill little of each row.
; CHECK-LABEL: define {{.*}}@inner_leaves_early(
; CHECK-NOT: @decaf_advise
; CHECK: ret void
define void @inner_leaves_early(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %j = phi i32 [ 0, %loop ], [ %j.next, %rest ]
  %at = getelementptr inbounds [1000 x i32], ptr @a, i32 %i, i32 %j
  store i32 1, ptr %at
  %stop = icmp eq i32 %j, %n
  br i1 %stop, label %latch, label %rest
rest:
  %j.next = add nsw i32 %j, 1
  %again = icmp slt i32 %j.next, 1000
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 1000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So it is if the rows differ in length.
; CHECK-LABEL: define {{.*}}@ragged(
; CHECK-NOT: @decaf_advise
; CHECK: loop:
; CHECK: @decaf_advise_huge_pages(
; CHECK: inner:
define void @ragged(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %n = load i32, ptr %p
  br label %inner
inner:
  %j = phi i32 [ 0, %loop ], [ %j.next, %inner ]
  %at = getelementptr inbounds [1000 x i32], ptr @a, i32 %i, i32 %j
  store i32 1, ptr %at
  %j.next = add nsw i32 %j, 1
  %again = icmp slt i32 %j.next, %n
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 1000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; So it is if the number of rows is unknown.
; CHECK-LABEL: define {{.*}}@rows_uncounted(
; CHECK-NOT: @decaf_advise
; CHECK: loop:
; CHECK: @decaf_advise_huge_pages(
; CHECK: inner:
define void @rows_uncounted(ptr %p) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %n = load i32, ptr %p
  br label %inner
inner:
  %j = phi i32 [ 0, %loop ], [ %j.next, %inner ]
  %at = getelementptr inbounds [1000 x i32], ptr @a, i32 %i, i32 %j
  store i32 1, ptr %at
  %j.next = add nsw i32 %j, 1
  %again = icmp slt i32 %j.next, 1000
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A loop that cannot be given a preheader has no place for the advice.
; CHECK-LABEL: define {{.*}}@no_preheader(
; CHECK-NOT: @decaf_advise
; CHECK: ret void
define void @no_preheader(ptr %to) {
entry:
  indirectbr ptr %to, [label %loop, label %exit]
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %at = getelementptr inbounds i32, ptr @a, i32 %i
  store i32 1, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
