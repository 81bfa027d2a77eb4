; If-conversion: a speculated access is clamped unless its subscripts are in range without the
; branch.
; Stress mode sets the cost model aside.
; RUN: decaf-llvm --passes=selects -mllvm -decaf-stress=1 --emit=llvm %s | FileCheck %s

@a = global [100 x i32] zeroinitializer, align 16
@wide = global [256 x i32] zeroinitializer
@huge = global [3000000000 x i8] zeroinitializer

declare i1 @test() memory(inaccessiblemem: readwrite)

; The byte offset is frozen, since it may be poison, and held to the last element, with no
; alignment.
; CHECK-LABEL: define void @clamped_load(
; CHECK: [[K:%.*]] = trunc i64 %k to i32
; CHECK-NEXT: [[BYTES:%.*]] = mul i32 [[K]], 4
; CHECK-NEXT: [[SUM:%.*]] = add i32 [[BYTES]], 0
; CHECK-NEXT: [[FROZEN:%.*]] = freeze i32 [[SUM]]
; CHECK-NEXT: [[HELD:%.*]] = call i32 @llvm.umin.i32(i32 [[FROZEN]], i32 396)
; CHECK-NEXT: [[WIDE:%.*]] = zext i32 [[HELD]] to i64
; CHECK-NEXT: [[P:%.*]] = getelementptr inbounds i8, ptr @a, i64 [[WIDE]]
; CHECK-NEXT: %x = load i32, ptr [[P]], align 1
define void @clamped_load(i64 noundef %k) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; The write-back reads and writes the clamped address.
; CHECK-LABEL: define void @clamped_store(
; CHECK: call i32 @llvm.umin.i32(
; CHECK: [[P:%.*]] = getelementptr inbounds i8, ptr @a,
; CHECK-NEXT: load i32, ptr [[P]], align 1
; CHECK: store i32 {{.*}}, ptr [[P]], align 1
define void @clamped_store(i64 noundef %k, i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %k
  store i32 %v, ptr %p
  br label %join
join:
  br label %head
}

; A wider access at the same address needs a tighter clamp.
; CHECK-LABEL: define void @two_widths(
; CHECK: call i32 @llvm.umin.i32({{.*}}, i32 396)
; CHECK: call i32 @llvm.umin.i32({{.*}}, i32 392)
define void @two_widths(i64 noundef %k) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p
  %y = load i64, ptr %p
  br label %join
join:
  br label %head
}

; Offsets into an array of more than 2 GB are clamped in 64 bits.
; CHECK-LABEL: define void @huge_array(
; CHECK: @llvm.umin.i64({{.*}}, i64 2999999999)
define void @huge_array(i64 noundef %k) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i8, ptr @huge, i64 %k
  %x = load i8, ptr %p
  br label %join
join:
  br label %head
}

; A narrow subscript is signed, so it may lie before an array of 256.
; CHECK-LABEL: define void @signed_subscript(
; CHECK: sext i8 %k8 to i32
; CHECK: call i32 @llvm.umin.i32(
define void @signed_subscript(i8 noundef %k8) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @wide, i8 %k8
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; The step multiplies the whole of a subscript that is a sum.
; CHECK-LABEL: define void @sum_as_subscript(
; CHECK: [[M:%.*]] = trunc i64 %m to i32
; CHECK-NEXT: mul i32 [[M]], 4
define void @sum_as_subscript(i64 noundef %k, i64 noundef %j) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %m = add i64 %k, %j
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; The test that is being removed proves nothing.
; CHECK-LABEL: define void @tested_by_the_branch(
; CHECK: call i32 @llvm.umin.i32(
define void @tested_by_the_branch(i64 noundef %k) {
entry:
  br label %head
head:
  call i1 @test()
  %c = icmp ult i64 %k, 100
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; Nor does it bound what the arm computes.
; CHECK-LABEL: define void @computed_under_the_branch(
; CHECK: call i32 @llvm.umin.i32(
define void @computed_under_the_branch(i64 noundef %k) {
entry:
  br label %head
head:
  call i1 @test()
  %c = icmp ult i64 %k, 50
  br i1 %c, label %then, label %join
then:
  %m = add nuw i64 %k, 1
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; A test that dominates the branch still holds.
; CHECK-LABEL: define void @tested_before(
; CHECK: start:
; CHECK-NOT: {{umin|br i1}}
; CHECK: %x = load
define void @tested_before(i64 noundef %k) {
entry:
  br label %head
head:
  %inside = icmp ult i64 %k, 100
  br i1 %inside, label %start, label %exit
exit:
  ret void
start:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; A mask keeps the subscript in range, and the address is made anew without the old flags.
; CHECK-LABEL: define void @masked(
; CHECK-NOT: {{umin|br i1}}
; CHECK: [[M:%.*]] = sext i32 %m to i64
; CHECK: [[P:%[0-9]+]] = getelementptr inbounds i8, ptr @a,
; CHECK-NEXT: %x = load i32, ptr [[P]], align 4
define void @masked(i32 noundef %k32) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %m = and i32 %k32, 63
  %p = getelementptr inbounds i32, ptr @a, i32 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; This mask allows subscripts up to 127.
; CHECK-LABEL: define void @mask_too_wide(
; CHECK: call i32 @llvm.umin.i32(
define void @mask_too_wide(i64 noundef %k) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %m = and i64 %k, 127
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; Flags that may rest on the branch would make an unclamped subscript poison.
; CHECK-LABEL: define void @flags(
; CHECK: %next = add i64 %k, 1
; CHECK-NEXT: %twice = shl i64 %next, 1
; CHECK-NOT: {{umin|br i1}}
; CHECK: %x = load
define void @flags(i64 noundef %k) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %next = add nsw i64 %k, 1
  %twice = shl nuw i64 %next, 1
  %m = and i64 %twice, 63
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; Masking poison gives poison.
; CHECK-LABEL: define void @poison_on_the_left(
; CHECK: call i32 @llvm.umin.i32(
define void @poison_on_the_left(i64 %maybe.poison) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %m = and i64 %maybe.poison, 63
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; The same holds for the second operand.
; CHECK-LABEL: define void @poison_on_the_right(
; CHECK: call i32 @llvm.umin.i32(
define void @poison_on_the_right(i64 %maybe.poison) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %m = and i64 63, %maybe.poison
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; A frozen value is some number, which the mask bounds.
; CHECK-LABEL: define void @frozen_then_masked(
; CHECK-NOT: {{umin|br i1}}
; CHECK: %x = load
define void @frozen_then_masked(i64 %maybe.poison) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %f = freeze i64 %maybe.poison
  %m = and i64 %f, 63
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; Frozen poison is any number, whatever the mask was.
; CHECK-LABEL: define void @masked_then_frozen(
; CHECK: call i32 @llvm.umin.i32(
define void @masked_then_frozen(i64 %maybe.poison) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %f = and i64 %maybe.poison, 63
  %m = freeze i64 %f
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; A shift by too much is poison even without flags.
; CHECK-LABEL: define void @long_shift(
; CHECK: call i32 @llvm.umin.i32(
define void @long_shift(i64 noundef %k, i64 noundef %j) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %s = lshr i64 %k, %j
  %m = and i64 %s, 63
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; Only plain arithmetic is evaluated, and here the third operand may be poison.
; CHECK-LABEL: define void @unknown_operation(
; CHECK: call i32 @llvm.umin.i32(
define void @unknown_operation(i64 %maybe.poison) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %s = call i64 @llvm.fshl.i64(i64 1, i64 1, i64 %maybe.poison)
  %m = and i64 %s, 63
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}
