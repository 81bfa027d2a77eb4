; Dependences, as maps from the earlier iteration to the later one.
; RUN: decaf-llvm --passes='print<dependences>' --emit=llvm %s -o /dev/null 2>&1 | FileCheck %s

@a = global [1000 x i32] zeroinitializer
@m = global [100 x [100 x i32]] zeroinitializer

; Reads of one element do not depend on each other.
; CHECK-LABEL: nest %outer in @independent:
; CHECK-NEXT: p0
; CHECK-NEXT: no dependences
define void @independent(i32 %n) {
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
  %x = load i32, ptr @a
  %to.at = getelementptr [100 x i32], ptr @m, i32 %i, i32 %j
  store i32 %x, ptr %to.at
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Each iteration reads what the row before has written.
; CHECK-LABEL: nest %outer in @flow:
; CHECK: S3 -> S3 {{.*}} [c0, c1] -> [c0' = 1 + c0, c1' = c1]
define void @flow(i32 %n) {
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
  %up = sub i32 %i, 1
  %from.at = getelementptr [100 x i32], ptr @m, i32 %up, i32 %j
  %x = load i32, ptr %from.at
  %to.at = getelementptr [100 x i32], ptr @m, i32 %i, i32 %j
  store i32 %x, ptr %to.at
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Each iteration reads what the next will overwrite, after a store of its own.
; CHECK-LABEL: nest %outer in @anti:
; CHECK: S3 -> S3 {{.*}} [c0, c1] -> [c0' = c0, c1' = 1 + c1]
define void @anti(i32 %n) {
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
  %to.at = getelementptr [100 x i32], ptr @m, i32 %i, i32 %j
  store i32 0, ptr %to.at
  %right = add i32 %j, 1
  %from.at = getelementptr [100 x i32], ptr @m, i32 %i, i32 %right
  %x = load i32, ptr %from.at
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Stores to one element keep their order, though a load of it follows.
; CHECK-LABEL: nest %outer in @output:
; CHECK: S3 -> S3 {{.*}} [c0, c1] -> [c0', c1' = c1] {{.*}} c0' > c0
define void @output(i32 %n) {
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
  %p = getelementptr i32, ptr @a, i32 %j
  store i32 %i, ptr %p
  %x = load i32, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A store in the first row alone does not stand for the loads in all the others.
; CHECK-LABEL: nest %outer in @guarded:
; CHECK: S3 -> S3 {{.*}} [c0 = 0, c1] -> [c0', c1' = c1]
define void @guarded(i32 %n) {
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
  %p = getelementptr i32, ptr @a, i32 %j
  %x = load i32, ptr %p
  %c = icmp slt i32 %i, 1
  br i1 %c, label %then, label %next
then:
  store i32 1, ptr %p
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

; A scalar ties the statement that uses it to the one that computes it.
; CHECK-LABEL: nest %outer in @scalar:
; CHECK: S1 -> S3 {{.*}} [c0] -> [c0' = c0, c1]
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
  %to.at = getelementptr [100 x i32], ptr @m, i32 %i, i32 %j
  store i32 %x, ptr %to.at
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}
