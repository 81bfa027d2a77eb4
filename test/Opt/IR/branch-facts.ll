; The facts that each side of a branch implies, seen through the analysis of ranges.
; RUN: decaf-llvm --passes='print<ranges>' --emit=llvm %s -o /dev/null 2>&1 | FileCheck %s

; A true conjunction gives both parts, and a false one gives neither.
; CHECK-LABEL: ranges in @both:
; CHECK: %t is [0, 9]
; CHECK: %e is any value
define i32 @both(i32 %x) {
entry:
  %low = icmp sge i32 %x, 0
  %high = icmp sgt i32 10, %x
  %c = and i1 %low, %high
  br i1 %c, label %then, label %else
then:
  %t = add i32 %x, 0
  ret i32 %t
else:
  %e = add i32 %x, 0
  ret i32 %e
}

; A negation exchanges the sides.
; CHECK-LABEL: ranges in @negated:
; CHECK: %t is any value
; CHECK: %e is [0, 9]
define i32 @negated(i32 %x) {
entry:
  %low = icmp sge i32 %x, 0
  %high = icmp sgt i32 10, %x
  %inside = select i1 %low, i1 %high, i1 false
  %c = xor i1 %inside, true
  br i1 %c, label %then, label %else
then:
  %t = add i32 %x, 0
  ret i32 %t
else:
  %e = add i32 %x, 0
  ret i32 %e
}

; A false disjunction gives the opposite of both parts.
; CHECK-LABEL: ranges in @either:
; CHECK: %t is any value
; CHECK: %e is [0, 9]
define i32 @either(i32 %x) {
entry:
  %below = icmp slt i32 %x, 0
  %above = icmp sge i32 %x, 10
  %c = or i1 %below, %above
  br i1 %c, label %then, label %else
then:
  %t = add i32 %x, 0
  ret i32 %t
else:
  %e = add i32 %x, 0
  ret i32 %e
}
