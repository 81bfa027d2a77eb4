; A stray access stops the program. Each case runs with its argument just inside and just outside.
; RUN: decaf-llvm --passes=check-accesses --emit=llvm %s | FileCheck %s
; RUN: choose() { sed "s/call void @load(i64 0)/call void @$1(i64 $2)/" %s > %t.ll; }
; RUN: run="decaf-llvm -march=x86-64 --passes=check-accesses --run %t.ll"
; RUN: passes() { choose $1 $2; $run; }
; RUN: aborts() { choose $1 $2; %status 134 $run | grep 'outside its variable, or misaligned'; }

@a = global [10 x i32] zeroinitializer, align 16
@b = global [20 x i32] zeroinitializer, align 16
@replaceable = weak global [1 x i32] zeroinitializer

define i32 @main() {
  call void @load(i64 0)
  ret i32 0
}

; The offset must leave room for the whole element.
; RUN: passes load 0; passes load 9; aborts load -1; aborts load 10
; CHECK-LABEL: define void @load(
; CHECK: [[ADDRESS:%.*]] = ptrtoint ptr %p to i64
; CHECK-NEXT: [[OFFSET:%.*]] = sub i64 [[ADDRESS]], ptrtoint (ptr @a to i64)
; CHECK-NEXT: icmp ule i64 [[OFFSET]], 36
; CHECK: and i64 [[ADDRESS]], 3
; CHECK: call void @decaf.expect.inside(
; CHECK-NEXT: %x = load i32, ptr %p
define void @load(i64 %k) {
  %p = getelementptr i32, ptr @a, i64 %k
  %x = load i32, ptr %p
  ret void
}

; A store that only ends outside is stray too.
; RUN: passes store 36; aborts store 37
define void @store(i64 %k) {
  %p = getelementptr i8, ptr @a, i64 %k
  store i32 0, ptr %p, align 1
  ret void
}

; The address must have the alignment that the access claims.
; RUN: passes misaligned 16; aborts misaligned 4
define void @misaligned(i64 %k) {
  %p = getelementptr i8, ptr @a, i64 %k
  %x = load <4 x i32>, ptr %p, align 16
  ret void
}

; A local array is checked like a global one.
; RUN: passes local 3; aborts local 4
define void @local(i64 %k) {
  %local = alloca [4 x i32]
  %p = getelementptr i32, ptr %local, i64 %k
  store i32 0, ptr %p
  ret void
}

; An address that may come from two arrays must be inside one of them.
; RUN: passes either_array 0; passes either_array 1; aborts either_array -1000000
define void @either_array(i64 %k) {
  %first = icmp eq i64 %k, 0
  %base = select i1 %first, ptr @a, ptr @b
  %p = getelementptr i32, ptr %base, i64 %k
  %x = load i32, ptr %p
  ret void
}

; Only the lanes that the mask selects count.
; RUN: passes masked_load 7; aborts masked_load 8
define void @masked_load(i64 %k) {
  %p = getelementptr i32, ptr @a, i64 %k
  %x = call <4 x i32> @llvm.masked.load.v4i32.p0(ptr %p, i32 4, <4 x i1> <i1 true, i1 true, i1 true, i1 false>, <4 x i32> poison)
  ret void
}

; Each lane must fit to its last byte.
; RUN: passes masked_store 28; aborts masked_store 29
define void @masked_store(i64 %k) {
  %p = getelementptr i8, ptr @a, i64 %k
  call void @llvm.masked.store.v4i32.p0(<4 x i32> zeroinitializer, ptr %p, i32 1, <4 x i1> <i1 true, i1 true, i1 true, i1 false>)
  ret void
}

; Each selected lane has its own address.
; RUN: passes gather 9; aborts gather 10
define void @gather(i64 %k) {
  %ks = insertelement <4 x i64> <i64 0, i64 poison, i64 9, i64 1000>, i64 %k, i64 1
  %ps = getelementptr i32, ptr @a, <4 x i64> %ks
  %x = call <4 x i32> @llvm.masked.gather.v4i32.v4p0(<4 x ptr> %ps, i32 4, <4 x i1> <i1 true, i1 true, i1 true, i1 false>, <4 x i32> poison)
  ret void
}

; The array is found through a vector of pointers that starts as poison.
; RUN: passes scatter 9; aborts scatter 10
define void @scatter(i64 %k) {
  %p = getelementptr i32, ptr @a, i64 %k
  %one = insertelement <4 x ptr> poison, ptr %p, i64 0
  %ps = shufflevector <4 x ptr> %one, <4 x ptr> poison, <4 x i32> zeroinitializer
  call void @llvm.masked.scatter.v4i32.v4p0(<4 x i32> zeroinitializer, <4 x ptr> %ps, i32 4, <4 x i1> <i1 true, i1 true, i1 true, i1 false>)
  ret void
}

; A length beyond the size must not wrap the comparison.
; RUN: passes fill 40; aborts fill 41
define void @fill(i64 %k) {
  call void @llvm.memset.p0.i64(ptr @a, i8 0, i64 %k, i1 false)
  ret void
}

; No byte is touched, so the address does not matter.
; RUN: passes empty_fill 0; aborts empty_fill 1
define void @empty_fill(i64 %k) {
  %p = getelementptr i8, ptr @a, i64 100
  call void @llvm.memset.p0.i64(ptr %p, i8 0, i64 %k, i1 false)
  ret void
}

; The source is checked as well as the destination.
; RUN: passes copy 40; aborts copy 44
define void @copy(i64 %k) {
  call void @llvm.memcpy.p0.p0.i64(ptr @b, ptr @a, i64 %k, i1 false)
  ret void
}

; The address may be in a variable that cannot be told, so it is not checked.
; CHECK-LABEL: define void @unknown_variable(
; CHECK-NOT: @decaf.expect.inside
; CHECK: ret void
define void @unknown_variable(i1 %c, ptr %unknown) {
  %p = select i1 %c, ptr @a, ptr %unknown
  %x = load i32, ptr %p
  ret void
}

; The linker may put a larger variable in the place of this one.
; CHECK-LABEL: define void @unknown_size(
; CHECK-NOT: @decaf.expect.inside
; CHECK: ret void
define void @unknown_size() {
  %x = load i32, ptr @replaceable
  ret void
}

; A local that is made after the entry may not exist yet where the access is.
; CHECK-LABEL: define void @late_local(
; CHECK-NOT: @decaf.expect.inside
; CHECK: ret void
define void @late_local(i1 %c) {
entry:
  br i1 %c, label %make, label %use
make:
  %local = alloca i32
  br label %use
use:
  %p = phi ptr [ @a, %entry ], [ %local, %make ]
  %x = load i32, ptr %p
  ret void
}

declare <4 x i32> @llvm.masked.load.v4i32.p0(ptr, i32, <4 x i1>, <4 x i32>)
declare void @llvm.masked.store.v4i32.p0(<4 x i32>, ptr, i32, <4 x i1>)
declare <4 x i32> @llvm.masked.gather.v4i32.v4p0(<4 x ptr>, i32, <4 x i1>, <4 x i32>)
declare void @llvm.masked.scatter.v4i32.v4p0(<4 x i32>, <4 x ptr>, i32, <4 x i1>)
