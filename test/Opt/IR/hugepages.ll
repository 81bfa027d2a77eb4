; Large arrays of zeros are gathered into one block, which is put on huge pages.
; RUN: decaf-llvm --passes=hugepages --emit=llvm %s | FileCheck %s

; A small array gains nothing.
; CHECK: @small = internal global
@small = internal global [100 x i32] zeroinitializer
; A very large one may be sparse, and each touch would cost 2 MiB.
; CHECK: @sparse = internal global
@sparse = internal global [3000000 x i32] zeroinitializer
; The block holds zeros, so it would lose an initializer.
; CHECK: @filled = internal global
@filled = internal global { i32, [300000 x i32] } { i32 1, [300000 x i32] zeroinitializer }
; C code may ask for more alignment than the block gives.
; CHECK: @from_c = internal global
@from_c = internal global [300000 x i32] zeroinitializer "decaf-c"
; There was no room for this one among the near data.
; CHECK: @far = internal global
@far = internal global [300000 x i32] zeroinitializer, code_model "large"
; An array that is defined elsewhere cannot move.
; CHECK: @elsewhere = external global
@elsewhere = external global [300000 x i32]

; CHECK-NOT: {{@first|@second}}
; CHECK: @large.arrays = internal global [6594752 x i8] zeroinitializer, align 64
@first = internal global [300000 x i32] zeroinitializer
@second = internal global [300000 x i32] zeroinitializer

; The arrays do not overlap, are staggered across cache sets, and have a huge page of padding at
; each end.
; CHECK-LABEL: define {{.*}}@main(
; CHECK-NEXT: call void @decaf_advise_huge_pages(ptr @large.arrays, i64 6594752)
; CHECK-NEXT: store i32 1, {{.*}}@large.arrays, i64 2097152)
; CHECK-NEXT: store i32 2, {{.*}}@large.arrays, i64 3297600)
define i32 @main() {
  store i32 1, ptr @first
  store i32 2, ptr @second
  call void @others()
  ret i32 0
}

define void @others() {
  store i32 0, ptr @small
  store i32 0, ptr @sparse
  store i32 0, ptr @filled
  store i32 0, ptr @from_c
  store i32 0, ptr @elsewhere
  store i32 0, ptr @far
  ret void
}
