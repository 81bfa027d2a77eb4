; Subscripts and addresses that the polyhedral model cannot hold, so that 'nests' leaves them
; alone.
; RUN: decaf-llvm --passes='print<nests>' --emit=llvm %s -o /dev/null 2>&1 | FileCheck %s

@a = global [1000 x i32] zeroinitializer
@same = alias [1000 x i32], ptr @a

; Arithmetic in 8 bits wraps within the array.
; CHECK: nest %outer in @narrow has no model
define void @narrow(i32 %n) {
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
  %h = trunc i32 %j to i8
  %p = getelementptr i32, ptr @a, i8 %h
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Zero extension is not linear below zero.
; CHECK: nest %outer in @zero_extended has no model
define void @zero_extended(i32 %n) {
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
  %d = sub i32 %j, %i
  %h = zext i32 %d to i64
  %p = getelementptr i32, ptr @a, i64 %h
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; The product may wrap before it is extended.
; CHECK: nest %outer in @wraps_then_widens has no model
define void @wraps_then_widens(i32 %n) {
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
  %d = mul i32 %j, 64
  %h = sext i32 %d to i64
  %p = getelementptr i32, ptr @a, i64 %h
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A huge constant could overflow the model's own arithmetic.
; CHECK: nest %outer in @huge_constant has no model
define void @huge_constant(i32 %n) {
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
  %w = sext i32 %j to i64
  %four = mul i64 %w, 4
  %h = mul i64 %four, 4611686018427387904
  %p = getelementptr i32, ptr @a, i64 %h
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; So could a product of constants.
; CHECK: nest %outer in @huge_factor has no model
define void @huge_factor(i32 %n) {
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
  %d = mul i32 %j, 65536
  %h = mul i32 %d, 65536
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

; A product of three variables cannot be delinearized.
; CHECK: nest %outer in @cubic has no model
define void @cubic(i32 %n) {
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
  %d = mul i32 %j, %n
  %h = mul i32 %d, %n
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

; Nor can a product of induction variables.
; CHECK: nest %outer in @two_variables has no model
define void @two_variables(i32 %n) {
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
  %h = mul i32 %i, %j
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

; Nor can a subscript with two run-time strides.
; CHECK: nest %outer in @two_strides has no model
define void @two_strides(i32 %n, i32 %k) {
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
  %x = mul i32 %i, %n
  %y = mul i32 %j, %k
  %h = add i32 %x, %y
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

; All accesses to an array must agree on its stride.
; CHECK: nest %outer in @two_shapes has no model
define void @two_shapes(i32 %n, i32 %k) {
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
  %x = mul i32 %i, %n
  %y = mul i32 %i, %k
  %q = getelementptr i32, ptr @a, i32 %y
  store i32 0, ptr %q
  %p = getelementptr i32, ptr @a, i32 %x
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A pointer may alias any array.
; CHECK: nest %outer in @unknown_array has no model
define void @unknown_array(i32 %n, ptr %base) {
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
  %p = getelementptr i32, ptr %base, i32 %j
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; So may an alias.
; CHECK: nest %outer in @alias has no model
define void @alias(i32 %n) {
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
  %p = getelementptr i32, ptr @same, i32 %j
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Two subscripts of one dimension are not added up.
; CHECK: nest %outer in @two_steps has no model
define void @two_steps(i32 %n) {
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
  %q = getelementptr i32, ptr @a, i32 %i
  %p = getelementptr i32, ptr %q, i32 %j
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Nor are a subscript and a constant offset.
; CHECK: nest %outer in @offset_and_step has no model
define void @offset_and_step(i32 %n) {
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
  %q = getelementptr i32, ptr @a, i32 1
  %p = getelementptr i32, ptr %q, i32 %j
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Nor are a subscript and a negative one.
; CHECK: nest %outer in @negative_offset has no model
define void @negative_offset(i32 %n) {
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
  %q = getelementptr i32, ptr @a, i32 -1
  %p = getelementptr i32, ptr %q, i32 %j
  store i32 %i, ptr %p
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}
