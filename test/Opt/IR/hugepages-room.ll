; Each function has room for 32 MiB of gathered arrays, whatever the others take.
; RUN: decaf-llvm --passes=hugepages --emit=llvm %s | FileCheck %s

@a = internal global [2097152 x i32] zeroinitializer
@b = internal global [2097152 x i32] zeroinitializer
@c = internal global [2097152 x i32] zeroinitializer
@d = internal global [2097152 x i32] zeroinitializer
@e = internal global [2097152 x i32] zeroinitializer
@f = internal global [2097152 x i32] zeroinitializer

; CHECK-LABEL: define {{.*}}@main(
; CHECK-COUNT-4: store {{.*}}@large.arrays
; CHECK-NEXT: store i32 0, ptr @e
define i32 @main() {
  store i32 0, ptr @a
  store i32 0, ptr @b
  store i32 0, ptr @c
  store i32 0, ptr @d
  store i32 0, ptr @e
  ret i32 0
}

; CHECK-LABEL: define void @other(
; CHECK-NEXT: store {{.*}}@large.arrays
define void @other() {
  store i32 0, ptr getelementptr (i8, ptr @f, i64 4)
  ret void
}
