; Each check becomes a comparison and a call that does not return.
; RUN: decaf-llvm --passes=lower-checks --emit=llvm %s | FileCheck %s

@a = global [10 x i32] zeroinitializer

declare void @decaf.check.bounds(i32, i32, ptr)
declare void @decaf.check.bounds64(i64, i64, ptr)
declare void @decaf.check.divisor(i32, ptr)
declare void @decaf.check.result(i32, ptr)

; Compared without sign, a negative index is out of bounds too.
; CHECK-LABEL: define {{.*}}@bounds(
; CHECK-NEXT: %in.bounds = icmp ult i32 %i, 10
; CHECK-NEXT: br i1 %in.bounds, label %check.ok, label %check.failed, !prof
; CHECK: check.failed:
; CHECK-NEXT: call void @decaf_fail_bounds(i32 %i, i32 10, ptr %site){{$}}
; CHECK-NEXT: unreachable
define void @bounds(i32 %i, ptr %site) {
  call void @decaf.check.bounds(i32 %i, i32 10, ptr %site)
  ret void
}

; A long index is reported in full.
; CHECK-LABEL: define {{.*}}@long_index(
; CHECK-NEXT: icmp ult i64 %i, 10
; CHECK: call void @decaf_fail_bounds64(i64 %i, i64 10, ptr null)
define void @long_index(i64 %i) {
  call void @decaf.check.bounds64(i64 %i, i64 10, ptr null)
  ret void
}

; A failed divisor check reports only its site.
; CHECK-LABEL: define {{.*}}@divisor(
; CHECK-NEXT: %nonzero = icmp ne i32 %n, 0
; CHECK-NEXT: br i1 %nonzero, label %check.ok, label %check.failed
; CHECK: call void @decaf_fail_divisor(ptr %site)
define void @divisor(i32 %n, ptr %site) {
  call void @decaf.check.divisor(i32 %n, ptr %site)
  ret void
}

; A missing result has an error of its own.
; CHECK-LABEL: define {{.*}}@result(
; CHECK-NEXT: icmp ne i32 %returned, 0
; CHECK: call void @decaf_fail_result(ptr null)
define void @result(i32 %returned) {
  call void @decaf.check.result(i32 %returned, ptr null)
  ret void
}

; A constant that is in bounds leaves nothing.
; CHECK-LABEL: define {{.*}}@passes(
; CHECK-NEXT: ret void
define void @passes() {
  call void @decaf.check.bounds(i32 9, i32 10, ptr null)
  ret void
}

; An access after a check that must fail is deleted, since its address may be beyond the linker.
; CHECK-LABEL: define {{.*}}@must_fail(
; CHECK-NOT: store
; CHECK: call void @decaf_fail_bounds(i32 2000000000, i32 10,
; CHECK-NOT: store
define void @must_fail() {
  call void @decaf.check.bounds(i32 2000000000, i32 10, ptr null)
  store i32 1, ptr getelementptr (i32, ptr @a, i32 2000000000)
  ret void
}

; The mark of a versioned loop's fallback passes to the failure.
; CHECK-LABEL: define {{.*}}@fallback(
; CHECK: call void @decaf_fail_bounds({{.*}}) [[MARK:#[0-9]+]]
; CHECK: attributes [[MARK]] = { "decaf-fallback" }
define void @fallback(i32 %i) {
  call void @decaf.check.bounds(i32 %i, i32 10, ptr null) "decaf-fallback"
  ret void
}
