; A global scalar that a loop assigns is kept in a register.
; RUN: decaf-llvm --passes=globals --emit=llvm %s | FileCheck %s

@g = internal global i32 0
@escaped = internal global i32 0
@punned = internal global i32 0
@self = internal global ptr null
@visible = global i32 0

declare void @callout()
declare void @keep(ptr)

define internal void @reader() memory(read) {
  %v = load i32, ptr @g
  ret void
}

define internal void @pure() memory(none) {
  ret void
}

; There is one thread, so even a store that may never run can move after the loop.
; CHECK-LABEL: define {{.*}}@conditional(
; CHECK: load i32, ptr @g
; CHECK: loop:
; CHECK-NOT: ptr @g
; CHECK: exit:
; CHECK: store i32 %{{.*}}, ptr @g
define void @conditional(i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br i1 %c, label %then, label %latch
then:
  %old = load i32, ptr @g
  %new = add i32 %old, %i
  store i32 %new, ptr @g
  br label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Each exit stores the value that it has.
; CHECK-LABEL: define {{.*}}@two_exits(
; CHECK: loop:
; CHECK-NOT: ptr @g
; CHECK: early:
; CHECK: store i32 %new, ptr @g
; CHECK: exit:
; CHECK: store i32 7, ptr @g
define void @two_exits(i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %old = load i32, ptr @g
  %new = add i32 %old, %i
  store i32 %new, ptr @g
  br i1 %c, label %early, label %latch
early:
  ret void
latch:
  store i32 7, ptr @g
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Neither a callout nor a function that touches no memory can see the variable.
; CHECK-LABEL: define {{.*}}@harmless_calls(
; CHECK: load i32, ptr @g
; CHECK: loop:
; CHECK-NOT: ptr @g
; CHECK: exit:
; CHECK: store i32 %{{.*}}, ptr @g
define void @harmless_calls() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %old = load i32, ptr @g
  %new = add i32 %old, %i
  store i32 %new, ptr @g
  call void @callout()
  call void @pure()
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The program's own function must see the current value.
; CHECK-LABEL: define {{.*}}@callee_reads(
; CHECK: loop:
; CHECK: store i32 %new, ptr @g
; CHECK: exit:
define void @callee_reads() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %old = load i32, ptr @g
  %new = add i32 %old, %i
  store i32 %new, ptr @g
  call void @reader()
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An indirect call may be of such a function.
; CHECK-LABEL: define {{.*}}@unknown_callee(
; CHECK: loop:
; CHECK: store i32 %new, ptr @g
; CHECK: exit:
define void @unknown_callee(ptr %f) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %old = load i32, ptr @g
  %new = add i32 %old, %i
  store i32 %new, ptr @g
  call void %f()
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Other code may name a variable that is not internal.
; CHECK-LABEL: define {{.*}}@external(
; CHECK: loop:
; CHECK: store i32 %new, ptr @visible
; CHECK: exit:
define void @external() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %old = load i32, ptr @visible
  %new = add i32 %old, %i
  store i32 %new, ptr @visible
  call void @callout()
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A callout may use an address that it was given.
; CHECK-LABEL: define {{.*}}@address_given(
; CHECK: loop:
; CHECK: store i32 %new, ptr @escaped
; CHECK: exit:
define void @address_given() {
entry:
  call void @keep(ptr @escaped)
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %old = load i32, ptr @escaped
  %new = add i32 %old, %i
  store i32 %new, ptr @escaped
  call void @callout()
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; An address that has been stored may come back as any pointer.
; CHECK-LABEL: define {{.*}}@address_stored(
; CHECK: loop:
; CHECK: store ptr null, ptr @self
; CHECK: exit:
define void @address_stored(ptr %p) {
entry:
  store ptr @self, ptr %p
  %alias = load ptr, ptr %p
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  store ptr null, ptr @self
  store ptr %p, ptr %alias
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A load of a part of the variable would miss the value in the register.
; CHECK-LABEL: define {{.*}}@other_type(
; CHECK: loop:
; CHECK: store i32 %new, ptr @punned
; CHECK: exit:
define void @other_type() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %old = load i32, ptr @punned
  %new = add i32 %old, %i
  store i32 %new, ptr @punned
  %low = load i8, ptr @punned
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A variable that is only read gets no store.
; CHECK-LABEL: define {{.*}}@only_read(
; CHECK: loop:
; CHECK: load i32, ptr @g
; CHECK-NOT: store
define void @only_read() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %old = load i32, ptr @g
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A call in the outer loop leaves the inner loop free to keep the variable.
; CHECK-LABEL: define {{.*}}@inner_only(
; CHECK: call void @reader()
; CHECK: load i32, ptr @g
; CHECK: inner:
; CHECK-NOT: ptr @g
; CHECK: latch:
; CHECK: store i32 %new, ptr @g
define void @inner_only() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  call void @reader()
  br label %inner
inner:
  %old = load i32, ptr @g
  %new = add i32 %old, %i
  store i32 %new, ptr @g
  %again = icmp slt i32 %new, 9
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A loop that cannot be given a preheader has no place for the load.
; CHECK-LABEL: define {{.*}}@no_preheader(
; CHECK: loop:
; CHECK: store i32 %new, ptr @g
; CHECK: exit:
define void @no_preheader(ptr %to) {
entry:
  indirectbr ptr %to, [label %loop, label %exit]
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %old = load i32, ptr @g
  %new = add i32 %old, %i
  store i32 %new, ptr @g
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
