; A gathered array keeps an alignment above a cache line, on which its accesses rely.
; RUN: decaf-llvm --passes=hugepages --emit=llvm %s | FileCheck %s

; CHECK: @large.arrays = {{.*}} align 256
@a = internal global [1048576 x i32] zeroinitializer, align 4
@b = internal global [1048576 x i32] zeroinitializer, align 256

; The second array would start at 6 MiB + 320 bytes, and moves up to 6 MiB + 512.
; CHECK: store i32 1, {{.*}} @large.arrays, i64 2097152), align 4
; CHECK: store i32 2, {{.*}} @large.arrays, i64 6291968), align 256
define i32 @main() {
  store i32 1, ptr @a, align 4
  store i32 2, ptr @b, align 256
  ret i32 0
}
