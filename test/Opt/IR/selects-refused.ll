; If-conversion: the branches that must stay.
; Stress mode sets the cost model aside.
; RUN: decaf-llvm --passes=selects -mllvm -decaf-stress=1 --emit=llvm %s | FileCheck %s

@a = global [100 x i32] zeroinitializer, align 16
@table = constant [100 x i32] zeroinitializer
@byte = global i8 0

declare i1 @test() memory(inaccessiblemem: readwrite)
declare void @decaf.check.divisor(i32, ptr) memory(inaccessiblemem: readwrite)

; A call has effects that no select can undo.
; CHECK-LABEL: define void @call(
; CHECK: br i1 %c, label %then
define void @call() {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %x = call i1 @test()
  br label %join
join:
  br label %head
}

; The branch may be what keeps the divisor from zero.
; CHECK-LABEL: define void @division(
; CHECK: br i1 %c, label %then
define void @division(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %x = sdiv i32 100, %v
  br label %join
join:
  br label %head
}

; Zero, which passes a bounds check, fails this one.
; CHECK-LABEL: define void @divisor_check(
; CHECK: br i1 %c, label %then
define void @divisor_check(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  call void @decaf.check.divisor(i32 %v, ptr null)
  br label %join
join:
  br label %head
}

; A volatile load must run exactly as often as written.
; CHECK-LABEL: define void @volatile(
; CHECK: br i1 %c, label %then
define void @volatile() {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %x = load volatile i32, ptr @a
  br label %join
join:
  br label %head
}

; A write-back would not be atomic.
; CHECK-LABEL: define void @atomic(
; CHECK: br i1 %c, label %then
define void @atomic(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  store atomic i32 %v, ptr @a seq_cst, align 4
  br label %join
join:
  br label %head
}

; A write-back to read-only memory would fault.
; CHECK-LABEL: define void @constant_array(
; CHECK: br i1 %c, label %then
define void @constant_array(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  store i32 %v, ptr @table
  br label %join
join:
  br label %head
}

; There is no size to clamp to.
; CHECK-LABEL: define void @unknown_array(
; CHECK: br i1 %c, label %then
define void @unknown_array(ptr %unknown) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %x = load i32, ptr %unknown
  br label %join
join:
  br label %head
}

; Stores are merged only where their element is known.
; CHECK-LABEL: define void @unknown_array_in_both_arms(
; CHECK: br i1 %c, label %then
define void @unknown_array_in_both_arms(i32 %v, ptr %unknown) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %else
then:
  store i32 %v, ptr %unknown
  br label %join
else:
  store i32 7, ptr %unknown
  br label %join
join:
  br label %head
}

; The size is known, but the array may be the read-only one.
; CHECK-LABEL: define void @one_of_two_arrays(
; CHECK: br i1 %c, label %then
define void @one_of_two_arrays(i32 %v, i1 %other) {
entry:
  br label %head
head:
  %p = select i1 %other, ptr @a, ptr @table
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  store i32 %v, ptr %p
  br label %join
join:
  br label %head
}

; The size of this local array is known only at run time.
; CHECK-LABEL: define void @array_of_unknown_size(
; CHECK: br i1 %c, label %then
define void @array_of_unknown_size(i64 noundef %k) {
entry:
  %local = alloca i32, i64 %k
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %x = load i32, ptr %local
  br label %join
join:
  br label %head
}

; No clamp can fit four bytes into one.
; CHECK-LABEL: define void @wider_than_its_variable(
; CHECK: br i1 %c, label %then
define void @wider_than_its_variable() {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %x = load i32, ptr @byte
  br label %join
join:
  br label %head
}

; A step that is no constant cannot be rebuilt.
; CHECK-LABEL: define void @scalable_step(
; CHECK: br i1 %c, label %then
define void @scalable_step(i64 noundef %k) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr <vscale x 4 x i32>, ptr @a, i64 %k
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; A phi cannot move into the middle of the head.
; CHECK-LABEL: define void @phi_in_arm(
; CHECK: br i1 %c, label %then
define void @phi_in_arm(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %x = phi i32 [ %v, %head ]
  br label %join
join:
  br label %head
}

; Another block still needs the arm.
; CHECK-LABEL: define void @arm_with_two_entries(
; CHECK: br i1 %c, label %then
define void @arm_with_two_entries(i32 %v, i1 %other) {
entry:
  br label %top
top:
  br i1 %other, label %head, label %then
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  store i32 %v, ptr @a
  br label %join
join:
  br label %top
}

; An arm must end in a plain branch.
; CHECK-LABEL: define void @arm_ends_in_switch(
; CHECK: br i1 %c, label %then
define void @arm_ends_in_switch(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  switch i32 %v, label %join []
join:
  br label %head
}

; The false side leaves the loop.
; CHECK-LABEL: define void @arms_do_not_meet(
; CHECK: br i1 %c, label %then
define void @arms_do_not_meet(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %exit
then:
  store i32 %v, ptr @a
  br label %latch
latch:
  br label %head
exit:
  ret void
}

; Both edges lead to one block, so there is nothing to choose.
; CHECK-LABEL: define void @no_arms(
; CHECK: br i1 %c, label %join, label %join
define void @no_arms() {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %join, label %join
join:
  %r = phi i32 [ 1, %head ], [ 1, %head ]
  br label %head
}

; The two back edges stay, since an indirect branch keeps the loop from its normal form.
; CHECK-LABEL: define void @arms_meet_at_the_header(
; CHECK: br i1 %c, label %then
define void @arms_meet_at_the_header(i32 %v, ptr %unknown) {
entry:
  indirectbr ptr %unknown, [label %head]
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %head
then:
  store i32 %v, ptr @a
  br label %head
}

; A branch that runs once is not worth converting.
; CHECK-LABEL: define void @outside_any_loop(
; CHECK: br i1 %c, label %then
define void @outside_any_loop(i32 %v) {
entry:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  store i32 %v, ptr @a
  br label %join
join:
  ret void
}
