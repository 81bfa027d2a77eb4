; If-conversion: what an access above the branch proves, and what alignment is left.
; Stress mode sets the cost model aside.
; RUN: decaf-llvm --passes=selects -mllvm -decaf-stress=1 --emit=llvm %s | FileCheck %s

@a = global [100 x i32] zeroinitializer, align 16
@same = global [100 x i32] zeroinitializer
@larger = global [200 x i32] zeroinitializer
@packed = global [100 x i32] zeroinitializer, align 1

declare i1 @test() memory(inaccessiblemem: readwrite)

; An access that has run was in bounds, and its address serves again.
; CHECK-LABEL: define void @same_element(
; CHECK-NOT: {{umin|br i1}}
; CHECK: %x = load i32, ptr %q, align 4
define void @same_element(i64 noundef %k) {
entry:
  br label %head
head:
  %q = getelementptr i32, ptr @a, i64 %k
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; A subscript is the same after sign extension.
; CHECK-LABEL: define void @same_element_widened(
; CHECK-NOT: {{umin|br i1}}
; CHECK: %x = load i32, ptr %q,
define void @same_element_widened(i32 noundef %k32) {
entry:
  br label %head
head:
  %q = getelementptr i32, ptr @a, i32 %k32
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %m = sext i32 %k32 to i64
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; A subscript that fits one array fits another as long, but the address is its own.
; CHECK-LABEL: define void @array_of_the_same_size(
; CHECK-NOT: umin
; CHECK: [[P:%[0-9]+]] = getelementptr inbounds i8, ptr @a,
; CHECK-NEXT: %x = load i32, ptr [[P]],
define void @array_of_the_same_size(i64 noundef %k) {
entry:
  br label %head
head:
  %q = getelementptr i32, ptr @same, i64 %k
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; A subscript that fits a longer array may not fit this one.
; CHECK-LABEL: define void @larger_array(
; CHECK: call i32 @llvm.umin.i32(
define void @larger_array(i64 noundef %k) {
entry:
  br label %head
head:
  %q = getelementptr i32, ptr @larger, i64 %k
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; The element after a valid one may be past the end.
; CHECK-LABEL: define void @next_element(
; CHECK: call i32 @llvm.umin.i32(
define void @next_element(i64 noundef %k) {
entry:
  br label %head
head:
  %q = getelementptr i32, ptr @a, i64 %k
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr %q, i64 1
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; One subscript says nothing of another.
; CHECK-LABEL: define void @other_subscript(
; CHECK: call i32 @llvm.umin.i32(
define void @other_subscript(i64 noundef %k, i64 noundef %j) {
entry:
  br label %head
head:
  %q = getelementptr i32, ptr @a, i64 %k
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i64 %j
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; The same subscript with a longer step reaches further.
; CHECK-LABEL: define void @other_step(
; CHECK: call i32 @llvm.umin.i32(
define void @other_step(i64 noundef %k) {
entry:
  br label %head
head:
  %q = getelementptr i32, ptr @a, i64 %k
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i64, ptr @a, i64 %k
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; A second subscript moves the address.
; CHECK-LABEL: define void @extra_subscript(
; CHECK: call i32 @llvm.umin.i32(
define void @extra_subscript(i64 noundef %k, i64 noundef %j) {
entry:
  br label %head
head:
  %q = getelementptr i32, ptr @a, i64 %k
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr %q, i64 %j
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; The steps of one subscript add up, however it is widened.
; CHECK-LABEL: define void @subscript_twice(
; CHECK: call i32 @llvm.umin.i32(
define void @subscript_twice(i32 noundef %k32) {
entry:
  br label %head
head:
  %q = getelementptr i32, ptr @a, i32 %k32
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %m = sext i32 %k32 to i64
  %p = getelementptr i32, ptr %q, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; Zero extension makes another number of a negative subscript.
; CHECK-LABEL: define void @zero_extended(
; CHECK: call i32 @llvm.umin.i32(
define void @zero_extended(i8 noundef %k8) {
entry:
  br label %head
head:
  %q = getelementptr i32, ptr @a, i8 %k8
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %m = zext i8 %k8 to i64
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; A product in 64 bits wraps as an address does, so it is the same element.
; CHECK-LABEL: define void @byte_offset(
; CHECK-NOT: {{umin|br i1}}
; CHECK: %x = load i32, ptr %q,
define void @byte_offset(i64 noundef %k) {
entry:
  br label %head
head:
  %q = getelementptr i32, ptr @a, i64 %k
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %m = mul i64 %k, 4
  %p = getelementptr i8, ptr @a, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; A product in 32 bits may be in range only because it wraps.
; CHECK-LABEL: define void @narrow_product(
; CHECK: call i32 @llvm.umin.i32(
define void @narrow_product(i32 noundef %k32) {
entry:
  br label %head
head:
  %m = mul i32 %k32, 4
  %q = getelementptr i8, ptr @same, i32 %m
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %p = getelementptr i32, ptr @a, i32 %k32
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; So may a sum.
; CHECK-LABEL: define void @narrow_sum(
; CHECK: call i32 @llvm.umin.i32(
define void @narrow_sum(i32 noundef %k32, i32 noundef %j32) {
entry:
  br label %head
head:
  %m = add i32 %k32, %j32
  %q = getelementptr i8, ptr @same, i32 %m
  %y = load i32, ptr %q
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %row = getelementptr i8, ptr @a, i32 %k32
  %p = getelementptr i8, ptr %row, i32 %j32
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; The branch may be what made the subscript a multiple of 4.
; CHECK-LABEL: define void @alignment_by_step(
; CHECK-NOT: {{umin|br i1}}
; CHECK: %x = load {{.*}}, align 4
define void @alignment_by_step(i64 noundef %k) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %m = and i64 %k, 7
  %p = getelementptr i32, ptr @a, i64 %m
  %x = load i32, ptr %p, align 16
  br label %join
join:
  br label %head
}

; The constant part of the address limits the alignment too.
; CHECK-LABEL: define void @alignment_by_offset(
; CHECK-NOT: {{umin|br i1}}
; CHECK: %x = load {{.*}}, align 2
define void @alignment_by_offset(i64 noundef %k) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %m = and i64 %k, 7
  %base = getelementptr i8, ptr @a, i64 2
  %p = getelementptr i32, ptr %base, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; So does the array itself.
; CHECK-LABEL: define void @alignment_by_array(
; CHECK-NOT: {{umin|br i1}}
; CHECK: %x = load {{.*}}, align 1{{$}}
define void @alignment_by_array(i64 noundef %k) {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %m = and i64 %k, 7
  %p = getelementptr i32, ptr @packed, i64 %m
  %x = load i32, ptr %p
  br label %join
join:
  br label %head
}

; An access never claims more than it did.
; CHECK-LABEL: define void @alignment_not_raised(
; CHECK-NOT: {{umin|br i1}}
; CHECK: %x = load {{.*}}, align 1{{$}}
define void @alignment_not_raised() {
entry:
  br label %head
head:
  %c = call i1 @test()
  br i1 %c, label %then, label %join
then:
  %x = load i32, ptr @a, align 1
  br label %join
join:
  br label %head
}
