; If-conversion: what becomes of each arm.
; Stress mode sets the cost model aside.
; RUN: decaf-llvm --passes=selects -mllvm -decaf-stress=1 --emit=llvm %s | FileCheck %s

@a = global [100 x i32] zeroinitializer, align 16

declare i1 @test() memory(inaccessiblemem: readwrite)
declare void @decaf.check.bounds(i32, i32, ptr) memory(inaccessiblemem: readwrite)

; Both arms run, and a select that the code generator must keep replaces the phi.
; CHECK-LABEL: define void @phi(
; CHECK: %sum = add i32 %v, 1
; CHECK-NEXT: %product = mul i32 %v, 3
; CHECK-NEXT: [[R:%.*]] = select i1 %c, i32 %sum, i32 %product, !unpredictable
; CHECK-NEXT: br label %join
; CHECK: phi i32 [ [[R]], %head ]
define void @phi(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %else
then:
  %sum = add i32 %v, 1
  br label %join
else:
  %product = mul i32 %v, 3
  br label %join
join:
  %r = phi i32 [ %sum, %then ], [ %product, %else ]
  br label %head
}

; An element that the program would not have written gets its own value back.
; CHECK-LABEL: define void @store_if_true(
; CHECK: [[OLD:%.*]] = load i32, ptr [[P:.*]], align 4
; CHECK-NEXT: [[NEW:%.*]] = select i1 %c, i32 %v, i32 [[OLD]]
; CHECK-NEXT: store i32 [[NEW]], ptr [[P]], align 4
define void @store_if_true(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  store i32 %v, ptr @a
  br label %join
join:
  br label %head
}

; On the false side the select has its operands the other way round.
; CHECK-LABEL: define void @store_if_false(
; CHECK: [[OLD:%.*]] = load i32
; CHECK-NEXT: select i1 %c, i32 [[OLD]], i32 %v
define void @store_if_false(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %join, label %then
then:
  store i32 %v, ptr @a
  br label %join
join:
  br label %head
}

; A check in an arm that is not taken tests subscript 0, which always passes.
; CHECK-LABEL: define void @bounds_check(
; CHECK: [[K:%.*]] = select i1 %c, i32 %k32, i32 0
; CHECK-NEXT: call void @decaf.check.bounds(i32 [[K]], i32 100,
define void @bounds_check(i32 noundef %k32) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  call void @decaf.check.bounds(i32 %k32, i32 100, ptr null)
  br label %join
join:
  br label %head
}

; A speculated load may read a value that the program never would, so it loses !noundef.
; CHECK-LABEL: define void @noundef(
; CHECK-NOT: br i1
; CHECK: %x = load i32, ptr @a, align 4{{$}}
define void @noundef() {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %x = load i32, ptr @a, !noundef !{}
  br label %join
join:
  br label %head
}

; The inner branch goes first, and the outer one still guards the store.
; CHECK-LABEL: define void @nested(
; CHECK: head:
; CHECK-NOT: br i1
; CHECK: [[INNER:%.*]] = select i1 %other, i32 %v,
; CHECK: [[OUTER:%.*]] = select i1 %c, i32 [[INNER]],
; CHECK-NEXT: store i32 [[OUTER]],
; CHECK: join:
define void @nested(i32 %v, i1 %other) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  br i1 %other, label %inner, label %join
inner:
  store i32 %v, ptr @a
  br label %join
join:
  br label %head
}

; One of two stores to one element would have run, so they become one, with no clamp and no load.
; CHECK-LABEL: define void @common_store(
; CHECK-NOT: {{umin|load}}
; CHECK: [[V:%.*]] = select i1 %c, i32 %v, i32 7
; CHECK: [[P:%[0-9]+]] = getelementptr inbounds i8, ptr @a,
; CHECK-NEXT: store i32 [[V]], ptr [[P]]
; CHECK-NEXT: br label %join
define void @common_store(i64 noundef %k, i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %else
then:
  %p = getelementptr i32, ptr @a, i64 %k
  store i32 %v, ptr %p
  br label %join
else:
  %q = getelementptr i32, ptr @a, i64 %k
  store i32 7, ptr %q
  br label %join
join:
  br label %head
}

; The merged store claims only the alignment and the access group that both had.
; CHECK-LABEL: define void @common_store_claims(
; CHECK: store i32 {{.*}}, align 2{{$}}
; CHECK-NEXT: br label %join
define void @common_store_claims(i64 noundef %k, i32 %v) {
entry:
  br label %head
head:
  %p = getelementptr i32, ptr @a, i64 %k
  %c = call i1 @test()
  br i1 %c, label %then, label %else
then:
  store i32 %v, ptr %p, align 16, !llvm.access.group !0
  br label %join
else:
  store i32 7, ptr %p, align 2
  br label %join
join:
  br label %head
}

; Stores to different elements are each written back.
; CHECK-LABEL: define void @stores_to_two_elements(
; CHECK: select i1 %c, i32 %v, i32 %
; CHECK: select i1 %c, i32 %{{.*}}, i32 7
define void @stores_to_two_elements(i64 noundef %k, i64 noundef %j, i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %else
then:
  %p = getelementptr i32, ptr @a, i64 %k
  store i32 %v, ptr %p
  br label %join
else:
  %q = getelementptr i32, ptr @a, i64 %j
  store i32 7, ptr %q
  br label %join
join:
  br label %head
}

; No select can choose between an integer and a float.
; CHECK-LABEL: define void @stores_of_two_types(
; CHECK: select i1 %c, i32 %v, i32 %
; CHECK: select i1 %c, float %{{.*}}, float 1.0
define void @stores_of_two_types(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %else
then:
  store i32 %v, ptr @a
  br label %join
else:
  store float 1.0, ptr @a
  br label %join
join:
  br label %head
}

; A store cannot sink below a load that reads it.
; CHECK-LABEL: define void @load_after_store(
; CHECK: store i32
; CHECK-NEXT: %x = load i32
; CHECK: store i32
define void @load_after_store(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %else
then:
  store i32 %v, ptr @a
  %x = load i32, ptr @a
  br label %join
else:
  store i32 7, ptr @a
  br label %join
join:
  br label %head
}

; Only stores are merged.
; CHECK-LABEL: define void @loads_in_both_arms(
; CHECK-NOT: br i1
; CHECK: %x = load i32
; CHECK-NEXT: %y = load i32
define void @loads_in_both_arms() {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %else
then:
  %x = load i32, ptr @a
  br label %join
else:
  %y = load i32, ptr @a
  br label %join
join:
  br label %head
}

; The head is no arm, and its store stays above the load that the arm makes.
; CHECK-LABEL: define void @store_above_the_branch(
; CHECK: store i32 7, ptr @a
; CHECK-NEXT: %x = load i32, ptr @a
; CHECK: select i1 %c, i32 %v, i32 %
define void @store_above_the_branch(i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  store i32 7, ptr @a
  br i1 %c, label %then, label %join
then:
  %x = load i32, ptr @a
  store i32 %v, ptr @a
  br label %join
join:
  br label %head
}

; A load from an array that the loop never writes cannot depend on another iteration.
; CHECK-LABEL: define void @parallel_read_only(
; CHECK-NOT: br i1
; CHECK: %x = load {{.*}} !llvm.access.group
define void @parallel_read_only(i64 noundef %k) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p, !llvm.access.group !0
  br label %join
join:
  br label %head
}

; This iteration touches the element anyway, so the write-back adds no dependence.
; CHECK-LABEL: define void @parallel_same_element(
; CHECK: %x = load
; CHECK-NEXT: load {{.*}} !llvm.access.group
; CHECK-NEXT: select
; CHECK-NEXT: store {{.*}} !llvm.access.group
define void @parallel_same_element(i64 noundef %k, i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p, !llvm.access.group !0
  br i1 %c, label %then, label %join
then:
  store i32 %v, ptr %p, !llvm.access.group !0
  br label %join
join:
  br label %head
}

; A write-back may hit an element that another iteration owns, so it leaves the access group.
; CHECK-LABEL: define void @parallel_write_back(
; CHECK: load i32, {{.*}}, align 1{{$}}
; CHECK: store i32 {{.*}}, align 1{{$}}
define void @parallel_write_back(i64 noundef %k, i32 %v) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %k
  store i32 %v, ptr %p, !llvm.access.group !0
  br label %join
join:
  br label %head
}

; An earlier access that is outside the group promises nothing.
; CHECK-LABEL: define void @parallel_other_group(
; CHECK-NOT: br i1
; CHECK: store i32 {{.*}}, align 4{{$}}
define void @parallel_other_group(i64 noundef %k, i32 %v) {
entry:
  br label %head
head:
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  store i32 %v, ptr %p, !llvm.access.group !0
  br label %join
join:
  br label %head
}

; A call can write the array as well as a store can.
; CHECK-LABEL: define void @parallel_written_by_call(
; CHECK-NOT: br i1
; CHECK: %x = load i32, {{.*}}, align 1{{$}}
define void @parallel_written_by_call(i64 noundef %k) {
entry:
  br label %head
head:
  call void @llvm.memset.p0.i64(ptr @a, i8 0, i64 8, i1 false)
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p, !llvm.access.group !0
  br label %join
join:
  br label %head
}

; Access groups are kept in innermost loops only.
; CHECK-LABEL: define void @parallel_outer_loop(
; CHECK-NOT: br i1
; CHECK: %x = load i32, {{.*}}, align 1{{$}}
define void @parallel_outer_loop(i64 noundef %k, i1 %other) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p, !llvm.access.group !0
  br label %join
join:
  br label %inner
inner:
  br i1 %other, label %inner, label %latch
latch:
  br label %head
}

!0 = distinct !{}
