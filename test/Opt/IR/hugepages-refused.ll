; Arrays of edited IR that must keep their own symbols or places are not gathered.
; RUN: decaf-llvm --passes=hugepages --emit=llvm %s | FileCheck %s

; CHECK-NOT: @plain =
; CHECK: @per.thread = internal thread_local global
; CHECK: @pinned = internal global
; CHECK: @elsewhere = internal addrspace(1) global
; CHECK: @exported = global
; CHECK: @placed = internal global
; CHECK: @aligned = internal global
; CHECK: @large.arrays = internal global
@plain = internal global [1048576 x i32] zeroinitializer
@per.thread = internal thread_local global [1048576 x i32] zeroinitializer
@pinned = internal global [1048576 x i32] zeroinitializer
@elsewhere = internal addrspace(1) global [1048576 x i32] zeroinitializer
@exported = global [1048576 x i32] zeroinitializer
@placed = internal global [1048576 x i32] zeroinitializer, section "own"
@aligned = internal global [1048576 x i32] zeroinitializer, align 8192
@llvm.used = appending global [1 x ptr] [ptr @pinned], section "llvm.metadata"

declare ptr @llvm.threadlocal.address.p0(ptr)

define i32 @main() {
  store i32 1, ptr @plain
  %own = call ptr @llvm.threadlocal.address.p0(ptr @per.thread)
  store i32 1, ptr %own
  store i32 1, ptr @pinned
  store i32 1, ptr addrspace(1) @elsewhere
  store i32 1, ptr @exported
  store i32 1, ptr @placed
  store i32 1, ptr @aligned
  ret i32 0
}
