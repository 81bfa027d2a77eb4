; Checks that must pass are removed, and one that starts both arms of a branch is hoisted.
; RUN: decaf-llvm --passes=checks --emit=llvm %s | FileCheck %s

@then = constant i8 0
@else = constant i8 1

declare void @print()

declare void @decaf.check.bounds(i32, i32, ptr)
declare void @decaf.check.divisor(i32, ptr)
declare void @decaf.check.result(i32, ptr)

; A value whose range is within the bounds needs no check.
; CHECK-LABEL: define {{.*}}@masked(
; CHECK-NOT: @decaf.check
; CHECK: ret void
define void @masked(i32 %n) {
  %i = and i32 %n, 63
  call void @decaf.check.bounds(i32 %i, i32 64, ptr null)
  ret void
}

; One value too many keeps the check.
; CHECK-LABEL: define {{.*}}@masked_too_wide(
; CHECK: @decaf.check.bounds(i32 %i, i32 63,
define void @masked_too_wide(i32 %n) {
  %i = and i32 %n, 63
  call void @decaf.check.bounds(i32 %i, i32 63, ptr null)
  ret void
}

; A branch can show that a divisor is not zero.
; CHECK-LABEL: define {{.*}}@guarded(
; CHECK-NOT: @decaf.check
; CHECK: ret void
define void @guarded(i32 %n) {
  %positive = icmp sgt i32 %n, 0
  br i1 %positive, label %then, label %exit
then:
  call void @decaf.check.divisor(i32 %n, ptr null)
  br label %exit
exit:
  ret void
}

; An earlier check makes a weaker one redundant, but not a stricter one.
; CHECK-LABEL: define {{.*}}@repeated(
; CHECK-NEXT: (i32 %i, i32 10,
; CHECK-NEXT: (i32 %i, i32 9,
; CHECK-NEXT: ret void
define void @repeated(i32 %i) {
  call void @decaf.check.bounds(i32 %i, i32 10, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 20, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 9, ptr null)
  ret void
}

; A check on only one path does not cover the merge.
; CHECK-LABEL: define {{.*}}@not_dominated(
; CHECK: then:
; CHECK-NEXT: @decaf.check
; CHECK: exit:
; CHECK-NEXT: @decaf.check
define void @not_dominated(i32 %i, i1 %c) {
  br i1 %c, label %then, label %exit
then:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  br label %exit
exit:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  ret void
}

; The hoisted check still names the place in the arm that is taken.
; CHECK-LABEL: define {{.*}}@both_arms(
; CHECK-NEXT: %site = select i1 %c, ptr @then, ptr @else
; CHECK-NEXT: @decaf.check.bounds(i32 %i, i32 10, ptr %site)
; CHECK-NEXT: br i1 %c
; CHECK-NOT: @decaf.check
define void @both_arms(i32 %i, i1 %c) {
  br i1 %c, label %then, label %else
then:
  call void @decaf.check.bounds(i32 %i, i32 10, ptr @then)
  ret void
else:
  call void @decaf.check.bounds(i32 %i, i32 10, ptr @else)
  ret void
}

; A check must not fail ahead of output that comes before it.
; CHECK-LABEL: define {{.*}}@after_output(
; CHECK-NOT: @decaf.check
; CHECK: br i1 %c
; CHECK: then:
; CHECK: @decaf.check
; CHECK: else:
; CHECK: @decaf.check
define void @after_output(i32 %i, i1 %c) {
  br i1 %c, label %then, label %else
then:
  call void @print()
  call void @decaf.check.bounds(i32 %i, i32 10, ptr @then)
  ret void
else:
  call void @decaf.check.bounds(i32 %i, i32 10, ptr @else)
  ret void
}

; Checks of different values are not one check.
; CHECK-LABEL: define {{.*}}@other_value(
; CHECK-NOT: @decaf.check
; CHECK: br i1 %c
; CHECK: then:
; CHECK: @decaf.check
; CHECK: else:
; CHECK: @decaf.check
define void @other_value(i32 %i, i1 %c, i32 %j) {
  br i1 %c, label %then, label %else
then:
  call void @decaf.check.bounds(i32 %i, i32 10, ptr @then)
  ret void
else:
  call void @decaf.check.bounds(i32 %j, i32 10, ptr @else)
  ret void
}

; Nor are checks against different lengths.
; CHECK-LABEL: define {{.*}}@other_length(
; CHECK-NOT: @decaf.check
; CHECK: br i1 %c
; CHECK: then:
; CHECK: @decaf.check
; CHECK: else:
; CHECK: @decaf.check
define void @other_length(i32 %i, i1 %c) {
  br i1 %c, label %then, label %else
then:
  call void @decaf.check.bounds(i32 %i, i32 10, ptr @then)
  ret void
else:
  call void @decaf.check.bounds(i32 %i, i32 11, ptr @else)
  ret void
}

; These allow the same values, but report different errors.
; CHECK-LABEL: define {{.*}}@other_kind(
; CHECK-NOT: @decaf.check
; CHECK: br i1 %c
; CHECK: then:
; CHECK: @decaf.check
; CHECK: else:
; CHECK: @decaf.check
define void @other_kind(i32 %i, i1 %c) {
  br i1 %c, label %then, label %else
then:
  call void @decaf.check.divisor(i32 %i, ptr @then)
  ret void
else:
  call void @decaf.check.result(i32 %i, ptr @else)
  ret void
}

; The mark of a versioned loop's fallback belongs to one check alone.
; CHECK-LABEL: define {{.*}}@other_attributes(
; CHECK-NOT: @decaf.check
; CHECK: br i1 %c
; CHECK: then:
; CHECK: @decaf.check
; CHECK: else:
; CHECK: @decaf.check
define void @other_attributes(i32 %i, i1 %c) {
  br i1 %c, label %then, label %else
then:
  call void @decaf.check.bounds(i32 %i, i32 10, ptr @then)
  ret void
else:
  call void @decaf.check.bounds(i32 %i, i32 10, ptr @else) "decaf-fallback"
  ret void
}

; A site that an arm computes is not available before the branch.
; CHECK-LABEL: define {{.*}}@site_in_then(
; CHECK-NOT: @decaf.check
; CHECK: br i1 %c
; CHECK: then:
; CHECK: @decaf.check
; CHECK: else:
; CHECK: @decaf.check
define void @site_in_then(i32 %i, i1 %c, i1 %d) {
  br i1 %c, label %then, label %else
then:
  %site = select i1 %d, ptr @then, ptr @else
  call void @decaf.check.bounds(i32 %i, i32 10, ptr %site)
  ret void
else:
  call void @decaf.check.bounds(i32 %i, i32 10, ptr @else)
  ret void
}

; The same holds for the other arm.
; CHECK-LABEL: define {{.*}}@site_in_else(
; CHECK-NOT: @decaf.check
; CHECK: br i1 %c
; CHECK: then:
; CHECK: @decaf.check
; CHECK: else:
; CHECK: @decaf.check
define void @site_in_else(i32 %i, i1 %c, i1 %d) {
  br i1 %c, label %then, label %else
then:
  call void @decaf.check.bounds(i32 %i, i32 10, ptr @then)
  ret void
else:
  %site = select i1 %d, ptr @then, ptr @else
  call void @decaf.check.bounds(i32 %i, i32 10, ptr %site)
  ret void
}

; An arm that is also entered from elsewhere needs its own check.
; CHECK-LABEL: define {{.*}}@shared_arm(
; CHECK: then:
; CHECK-NEXT: @decaf.check
; CHECK: else:
; CHECK-NEXT: @decaf.check
define void @shared_arm(i32 %i, i1 %c, i1 %d) {
  br i1 %d, label %test, label %else
test:
  br i1 %c, label %then, label %else
then:
  call void @decaf.check.bounds(i32 %i, i32 10, ptr @then)
  ret void
else:
  call void @decaf.check.bounds(i32 %i, i32 10, ptr @else)
  ret void
}

; An unconditional branch has no second arm.
; CHECK-LABEL: define {{.*}}@no_branch(
; CHECK: next:
; CHECK-NEXT: @decaf.check
define void @no_branch(i32 %i) {
  br label %next
next:
  call void @decaf.check.bounds(i32 %i, i32 100, ptr null)
  ret void
}
