; The polyhedral model of a nest: domains, schedules, accesses, and the parameters for which it
; fails.
; RUN: decaf-llvm --passes='print<nests>' --emit=llvm %s -o /dev/null 2>&1 | FileCheck %s

@a = global [1000 x i32] zeroinitializer
@m = global [100 x [100 x i32]] zeroinitializer
%site = type { ptr, i32, i32, ptr, ptr, i32 }
@name = private constant [2 x i8] c"a\00"
@site = private constant %site { ptr @name, i32 1, i32 1, ptr @name, ptr @name, i32 0 }
declare void @decaf.check.bounds(i32, i32, ptr) nounwind memory(inaccessiblemem: readwrite)

; Bounds may depend on outer induction variables, and each subscript must be in range.
; CHECK-LABEL: nest %outer in @triangle:
; CHECK-NEXT: p0 = %n
; CHECK-NEXT: S3
; CHECK-NEXT: domain [p0] -> { [c0, c1] : 0 <= c0 < p0 and 0 <= c1 < c0 }
; CHECK-NEXT: schedule [1, c0, 2, c1, 0]
; CHECK-NEXT: writes @m[0 + 1c1][0 + 1c0]
; CHECK-NEXT: the model fails for [p0] -> { : p0 >= 101 }
define void @triangle(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %i
  br i1 %j.more, label %body, label %latch
body:
  %p = getelementptr [100 x i32], ptr @m, i32 %j, i32 %i
  store i32 0, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A subscript with a run-time stride is delinearized, which holds only while rows neither
; overlap nor pass the end.
; CHECK-LABEL: nest %outer in @rows:
; CHECK: p2 = 1000 / %k
; CHECK: writes @a[0 + 1c0][0 + 1c1]
; CHECK-NEXT: the model fails for {{.*}} (p1 < p0 or p2 < p0)
define void @rows(i32 %n, i32 %k) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %row = mul i32 %i, %k
  %h = add i32 %row, %j
  %p = getelementptr i32, ptr @a, i32 %h
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A falling induction variable is negated, and a subscript must not be negative.
; CHECK-LABEL: nest %outer in @falling:
; CHECK: writes @a[0 - 1c1]
; CHECK-NEXT: the model fails for {{.*}} p1 <= -2
define void @falling(i32 %n, i32 %k) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 9, %before ], [ %j.next, %body ]
  %j.more = icmp sgt i32 %j, %k
  br i1 %j.more, label %body, label %latch
body:
  %p = getelementptr i32, ptr @a, i32 %j
  store i32 %i, ptr %p
  %j.next = add i32 %j, -1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A loop that ends on equality must not start beyond its limit.
; CHECK-LABEL: nest %outer in @until_equal:
; CHECK: 0 <= c1 < p1
; CHECK: the model fails for {{.*}} (p1 < 0 or p1 >= 1001)
define void @until_equal(i32 %n, i32 %k) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp eq i32 %j, %k
  br i1 %j.more, label %latch, label %body
body:
  %p = getelementptr i32, ptr @a, i32 %j
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A check counts even if no access follows it.
; CHECK-LABEL: nest %outer in @check_alone:
; CHECK: the model fails for [p0] -> { : p0 >= 8 }
define void @check_alone(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  call void @decaf.check.bounds(i32 %j, i32 7, ptr @site)
  %p = getelementptr i32, ptr @a, i32 %j
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A value that passes between statements is expanded to an array.
; CHECK-LABEL: nest %outer in @scalar:
; CHECK: writes %x[0 + 1c0]
; CHECK: reads %x[0 + 1c0]
define void @scalar(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  %x = load i32, ptr @a
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %p = getelementptr i32, ptr @a, i32 %j
  store i32 %x, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Both sides of a conjunction guard its true branch.
; CHECK-LABEL: nest %outer in @both:
; CHECK: writes @a[0 + 1c1] if -4 + 1c1 >= 0 if -1 + 1c0 - 1c1 >= 0
define void @both(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %next ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %x = icmp sgt i32 %j, 3
  %y = icmp slt i32 %j, %i
  %c = and i1 %x, %y
  br i1 %c, label %then, label %next
then:
  %p = getelementptr i32, ptr @a, i32 %j
  store i32 %i, ptr %p
  br label %next
next:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; The false branch has the opposite guard.
; CHECK-LABEL: nest %outer in @otherwise:
; CHECK: writes @a[0 + 1c1] if 3 - 1c1 >= 0
define void @otherwise(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %next ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %c = icmp sgt i32 %j, 3
  br i1 %c, label %next, label %then
then:
  %p = getelementptr i32, ptr @a, i32 %j
  store i32 %i, ptr %p
  br label %next
next:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Neither side of a disjunction guards its true branch.
; CHECK-LABEL: nest %outer in @either:
; CHECK: writes @a[0 + 1c1]{{$}}
define void @either(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %next ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %x = icmp sgt i32 %j, 3
  %y = icmp slt i32 %j, %i
  %c = or i1 %x, %y
  br i1 %c, label %then, label %next
then:
  %p = getelementptr i32, ptr @a, i32 %j
  store i32 %i, ptr %p
  br label %next
next:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Nor does either side of a conjunction guard its false branch.
; CHECK-LABEL: nest %outer in @not_both:
; CHECK: writes @a[0 + 1c1]{{$}}
define void @not_both(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %next ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %x = icmp sgt i32 %j, 3
  %y = icmp slt i32 %j, %i
  %c = and i1 %x, %y
  br i1 %c, label %next, label %then
then:
  %p = getelementptr i32, ptr @a, i32 %j
  store i32 %i, ptr %p
  br label %next
next:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; An unsigned comparison is not linear.
; CHECK-LABEL: nest %outer in @unsigned_guard:
; CHECK: writes @a[0 + 1c1]{{$}}
define void @unsigned_guard(i32 %n, i32 %k) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %next ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %c = icmp ult i32 %j, %k
  br i1 %c, label %then, label %next
then:
  %p = getelementptr i32, ptr @a, i32 %j
  store i32 %i, ptr %p
  br label %next
next:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A block that two branches reach has the guard of neither.
; CHECK-LABEL: nest %outer in @join:
; CHECK: writes @a[0 + 1c1]{{$}}
define void @join(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %next ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %c = icmp sgt i32 %j, 3
  br i1 %c, label %then, label %else
else:
  %d = icmp sgt i32 %i, 5
  br i1 %d, label %then, label %next
then:
  %p = getelementptr i32, ptr @a, i32 %j
  store i32 %i, ptr %p
  br label %next
next:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}
