; Loops that the polyhedral model cannot hold, so that 'nests' leaves them alone.
; RUN: decaf-llvm --passes='print<nests>' --emit=llvm %s -o /dev/null 2>&1 | FileCheck %s

@a = global [1000 x i32] zeroinitializer

; The induction variable must count by one.
; CHECK: nest %outer in @step_two has no model
define void @step_two(i32 %n) {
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
  %j.next = add i32 %j, 2
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; The test must bound the induction variable itself.
; CHECK: nest %outer in @scaled_test has no model
define void @scaled_test(i32 %n) {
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
  %twice = mul i32 %j, 2
  %j.more = icmp slt i32 %twice, %n
  br i1 %j.more, label %body, label %latch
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

; An unsigned test is not linear.
; CHECK: nest %outer in @unsigned_test has no model
define void @unsigned_test(i32 %n) {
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
  %j.more = icmp ult i32 %j, %n
  br i1 %j.more, label %body, label %latch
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

; Nor is a loop that goes on while two values are equal.
; CHECK: nest %outer in @while_equal has no model
define void @while_equal(i32 %n) {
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
  %j.more = icmp eq i32 %j, %n
  br i1 %j.more, label %body, label %latch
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

; The limit may wrap for parameters that are in range.
; CHECK: nest %outer in @wrapping_limit has no model
define void @wrapping_limit(i32 %n) {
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
  %limit = mul i32 %i, 64
  %j.more = icmp slt i32 %j, %limit
  br i1 %j.more, label %body, label %latch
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

; The test wraps only once the induction variable has left its start.
; CHECK: nest %outer in @wrapping_test has no model
define void @wrapping_test(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  %bias = mul i32 %n, 10
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %left = sub i32 %j, %bias
  %right = mul i32 %n, 15
  %j.more = icmp slt i32 %left, %right
  br i1 %j.more, label %body, label %latch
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

; A product of variables is not linear.
; CHECK: nest %outer in @product_limit has no model
define void @product_limit(i32 %n) {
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
  %limit = mul i32 %i, %n
  %j.more = icmp slt i32 %j, %limit
  br i1 %j.more, label %body, label %latch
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

; The loop may end before its limit.
; CHECK: nest %outer in @second_exit has no model
define void @second_exit(i32 %n) {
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
  store i32 %i, ptr %p
  %stop = icmp eq i32 %j, 7
  br i1 %stop, label %latch, label %next
next:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; The header belongs to no statement, so its store would be lost.
; CHECK: nest %outer in @store_in_header has no model
define void @store_in_header(i32 %n) {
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
  %p = getelementptr i32, ptr @a, i32 %j
  store i32 %i, ptr %p
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
body:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; So would its load.
; CHECK: nest %outer in @load_in_header has no model
define void @load_in_header(i32 %n) {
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
  %x = load i32, ptr @a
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

; The inner loop does not run in every iteration of the outer one.
; CHECK: nest %outer in @conditional_loop has no model
define void @conditional_loop(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  %odd = trunc i32 %i to i1
  br i1 %odd, label %inner, label %latch
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %body ]
  %j.more = icmp slt i32 %j, %n
  br i1 %j.more, label %body, label %latch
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

; A cycle with two entries is no loop of the model.
; CHECK: nest %outer in @irreducible has no model
define void @irreducible(i32 %n) {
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
  %odd = trunc i32 %j to i1
  br i1 %odd, label %left, label %right
left:
  br label %right
right:
  br i1 %odd, label %next, label %left
next:
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; A loop of one block has no body apart from its header.
; CHECK: nest %outer in @rotated has no model
define void @rotated(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %i.more = icmp slt i32 %i, %n
  br i1 %i.more, label %before, label %exit
before:
  br label %inner
inner:
  %j = phi i32 [ 0, %before ], [ %j.next, %inner ]
  %j.more = icmp slt i32 %j, %n
  %j.next = add i32 %j, 1
  br i1 %j.more, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; The model has no value for an induction variable after its loop.
; CHECK: nest %outer in @variable_after has no model
define void @variable_after(i32 %n) {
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
  %j.next = add i32 %j, 1
  br label %inner
latch:
  store i32 %j, ptr @a
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

; Nor after the nest.
; CHECK: nest %outer in @variable_returned has no model
define i32 @variable_returned(i32 %n) {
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
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret i32 %i
}
