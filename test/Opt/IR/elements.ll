; An invariant element is loaded before its loop, from an address clamped to its array.
; RUN: decaf-llvm --passes=elements --emit=llvm %s | FileCheck %s

@a = global [100 x i32] zeroinitializer
@b = global [100 x i32] zeroinitializer
@huge = global [1200000000 x i32] zeroinitializer
@short = global [2 x i8] zeroinitializer

declare void @reads() memory(read)
declare ptr @allocate(i64) allocsize(0)

declare void @decaf.check.bounds(i32, i32, ptr) #0

; The check stays, so the early load must be safe for any subscript, even poison.
; CHECK-LABEL: define {{.*}}@hoisted(
; CHECK: mul i32 %k, 4
; CHECK: [[FROZEN:%.*]] = freeze i32
; CHECK-NEXT: [[CLAMPED:%.*]] = call i32 @llvm.umin.i32(i32 [[FROZEN]], i32 396)
; CHECK-NEXT: [[OFFSET:%.*]] = zext i32 [[CLAMPED]] to i64
; CHECK-NEXT: [[AT:%.*]] = getelementptr inbounds i8, ptr @a, i64 [[OFFSET]]
; CHECK-NEXT: load i32, ptr [[AT]], align 1
; CHECK: loop:
; CHECK: @decaf.check.bounds(i32 %k,
; CHECK-NOT: load
define i32 @hoisted(i32 %k) {
entry:
  %at = getelementptr inbounds i32, ptr @a, i32 %k
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %k, i32 100, ptr null)
  %x = load i32, ptr %at
  store i32 %x, ptr @b
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %x
}

; A local array has a known size too.
; CHECK-LABEL: define {{.*}}@local(
; CHECK: @llvm.umin.i32({{.*}}, i32 396)
; CHECK: load i32
; CHECK: loop:
; CHECK-NOT: load
define i32 @local(i32 %k) {
entry:
  %array = alloca [100 x i32]
  %at = getelementptr inbounds i32, ptr %array, i32 %k
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %k, i32 100, ptr null)
  %x = load i32, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %x
}

; The offsets of an array over 2 GiB need 64 bits.
; CHECK-LABEL: define {{.*}}@wide_offsets(
; CHECK: @llvm.umin.i64({{.*}}, i64 4799999996)
; CHECK: load i32
; CHECK: loop:
define i32 @wide_offsets(i32 %k) {
entry:
  %at = getelementptr inbounds i32, ptr @huge, i32 %k
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %k, i32 1200000000, ptr null)
  %x = load i32, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %x
}

; A store anywhere in the array may change the element.
; CHECK-LABEL: define {{.*}}@written(
; CHECK: loop:
; CHECK: %x = load
define i32 @written(i32 %k) {
entry:
  %at = getelementptr inbounds i32, ptr @a, i32 %k
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %k, i32 100, ptr null)
  %x = load i32, ptr %at
  %other = getelementptr i32, ptr @a, i32 %i
  store i32 %i, ptr %other
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %x
}

; An address that varies gives another element in each iteration.
; CHECK-LABEL: define {{.*}}@varying(
; CHECK: loop:
; CHECK: %x = load
define i32 @varying() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %at = getelementptr inbounds i32, ptr @a, i32 %i
  %x = load i32, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %x
}

; A pointer has no size to clamp to.
; CHECK-LABEL: define {{.*}}@unknown_array(
; CHECK: loop:
; CHECK: %x = load
define i32 @unknown_array(i32 %k, ptr %p) {
entry:
  %at = getelementptr inbounds i32, ptr %p, i32 %k
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %k, i32 100, ptr null)
  %x = load i32, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %x
}

; Memory from a call has a size, but may be null or already freed.
; CHECK-LABEL: define {{.*}}@allocated(
; CHECK: loop:
; CHECK: %x = load
define i32 @allocated(i32 %k) {
entry:
  %p = call ptr @allocate(i64 400)
  %at = getelementptr inbounds i32, ptr %p, i32 %k
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %k, i32 100, ptr null)
  %x = load i32, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %x
}

; No offset keeps this load inside the array.
; CHECK-LABEL: define {{.*}}@too_short(
; CHECK: loop:
; CHECK: %x = load
define i32 @too_short(i32 %k) {
entry:
  %at = getelementptr inbounds i32, ptr @short, i32 %k
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %k, i32 100, ptr null)
  %x = load i32, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %x
}

; A volatile load happens each time.
; CHECK-LABEL: define {{.*}}@volatile(
; CHECK: loop:
; CHECK: %x = load
define i32 @volatile(i32 %k) {
entry:
  %at = getelementptr inbounds i32, ptr @a, i32 %k
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %k, i32 100, ptr null)
  %x = load volatile i32, ptr %at
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %x
}

; An atomic load is left as it is.
; CHECK-LABEL: define {{.*}}@atomic(
; CHECK: loop:
; CHECK: %x = load
define i32 @atomic(i32 %k) {
entry:
  %at = getelementptr inbounds i32, ptr @a, i32 %k
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %k, i32 100, ptr null)
  %x = load atomic i32, ptr %at unordered, align 4
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %x
}

; Beside a call, one load less gains nothing.
; CHECK-LABEL: define {{.*}}@calls(
; CHECK: loop:
; CHECK: %x = load
define i32 @calls(i32 %k) {
entry:
  %at = getelementptr inbounds i32, ptr @a, i32 %k
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %k, i32 100, ptr null)
  %x = load i32, ptr %at
  call void @reads()
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %x
}

; A loop that cannot be given a preheader has no place for the load.
; CHECK-LABEL: define {{.*}}@no_preheader(
; CHECK: loop:
; CHECK: %x = load
define void @no_preheader(ptr %to) {
entry:
  indirectbr ptr %to, [label %loop, label %exit]
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = load i32, ptr @a
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

attributes #0 = { nomerge nounwind memory(inaccessiblemem: readwrite) }
