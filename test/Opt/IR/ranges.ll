; What is done with the whole program's ranges.
; RUN: decaf-llvm --passes=ranges --emit=llvm %s | FileCheck %s

@digit = internal global i32 0
@anything = internal global i32 0

declare void @decaf.check.bounds(i32, i32, ptr)
declare void @decaf.check.divisor(i32, ptr)

define void @writes(i32 %n) {
  %digit = urem i32 %n, 10
  store i32 %digit, ptr @digit
  store i32 %n, ptr @anything
  ret void
}

; A load is told its range, if it has one; a store cannot be.
; CHECK-LABEL: define {{.*}}@metadata(
; CHECK-NEXT: load i32, ptr @digit, align 4, !range !0
; CHECK-NEXT: load i32, ptr @anything, align 4{{$}}
; CHECK-NEXT: store i32 3, ptr @digit, align 4{{$}}
define void @metadata() {
  %digit = load i32, ptr @digit
  %any = load i32, ptr @anything
  store i32 3, ptr @digit
  ret void
}

; A check goes only if the whole range passes.
; CHECK-LABEL: define {{.*}}@checks(
; CHECK-NEXT: %digit = load
; CHECK-NEXT: bounds(i32 %digit, i32 9,
; CHECK-NEXT: divisor(i32 %digit,
define void @checks() {
  %digit = load i32, ptr @digit
  call void @decaf.check.bounds(i32 %digit, i32 10, ptr null)
  call void @decaf.check.bounds(i32 %digit, i32 9, ptr null)
  call void @decaf.check.divisor(i32 %digit, ptr null)
  ret void
}

; An equality that cannot hold is false; other comparisons stay.
; CHECK-LABEL: define {{.*}}@comparisons(
; CHECK: store i1 false,
; CHECK: store i1 %may.equal,
; CHECK: store i1 %differs,
define void @comparisons(ptr %p) {
  %digit = load i32, ptr @digit
  %minus.one = icmp eq i32 %digit, -1
  store i1 %minus.one, ptr %p
  %may.equal = icmp eq i32 %digit, 9
  store i1 %may.equal, ptr %p
  %differs = icmp ne i32 %digit, -1
  store i1 %differs, ptr %p
  %null = icmp eq ptr %p, null
  ret void
}

; Division needs no signs only if both operands are natural.
; CHECK-LABEL: define {{.*}}@signs(
; CHECK: urem i32 %digit, 7
; CHECK: sdiv i32 %n, 7
; CHECK: sdiv i32 %digit, %n
define void @signs(i32 %n) {
  %digit = load i32, ptr @digit
  %natural = srem i32 %digit, 7
  %dividend = sdiv i32 %n, 7
  %divisor = sdiv i32 %digit, %n
  ret void
}

; A division of longs is done in 32 bits only if both operands fit.
; CHECK-LABEL: define {{.*}}@widths(
; CHECK: udiv i32 %{{.*}}, 7
; CHECK: udiv i64 %large, 7
; CHECK: udiv i64 %small, %large
define void @widths(i64 %n) {
  %small = and i64 %n, 4294967295
  %large = and i64 %n, 8589934591
  %both = sdiv i64 %small, 7
  %dividend = sdiv i64 %large, 7
  %divisor = sdiv i64 %small, %large
  ret void
}

; Arithmetic gets 'nsw' only if no operands in range overflow.
; CHECK-LABEL: define {{.*}}@overflow(
; CHECK: %fits = add nsw i32
; CHECK: %wraps = add i32
define void @overflow() {
  %digit = load i32, ptr @digit
  %fits = add i32 %digit, 2147483638
  %wraps = add i32 %digit, 2147483639
  ret void
}

; An empty range would satisfy every condition, so code that never runs is left alone.
; CHECK-LABEL: define {{.*}}@never_called(
; CHECK-NEXT: @decaf.check.bounds(i32 %n,
; CHECK-NEXT: %x = sdiv i32 %n, 7
define internal void @never_called(i32 %n) {
  call void @decaf.check.bounds(i32 %n, i32 100, ptr null)
  %x = sdiv i32 %n, 7
  ret void
}

; CHECK: !0 = !{i32 0, i32 10}
