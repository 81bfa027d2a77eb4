; Address decomposition, seen through the polyhedral model.
; RUN: decaf-llvm --passes='print<nests>' --emit=llvm %s -o /dev/null 2>&1 | FileCheck %s

@a = global [1000 x i32] zeroinitializer
@empty = global [4 x [0 x i32]] zeroinitializer

; A field of a structure is four bytes in, which is element 1.
; CHECK-LABEL: nest %outer in @field:
; CHECK: writes @a[1]
define void @field(i32 %n) {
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
  %p = getelementptr { i32, i32 }, ptr @a, i32 0, i32 1
  store i32 0, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; This offset wraps to zero in bytes, as the address does.
; CHECK-LABEL: nest %outer in @huge_offset:
; CHECK: writes @a[0]
define void @huge_offset(i32 %n) {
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
  %p = getelementptr i32, ptr @a, i64 4611686018427387904
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; An empty row has a stride of zero, by which the model must not divide.
; CHECK-LABEL: nest %outer in @empty_rows has no model
define void @empty_rows(i32 %n) {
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
  %p = getelementptr [4 x [0 x i32]], ptr @empty, i32 0, i32 %j, i32 %i
  store i32 0, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}
