; Tail recursion becomes a loop that still overflows, and other recursion is inlined into itself.
; RUN: decaf-llvm --passes=recursion --emit=llvm %s | FileCheck %s

declare void @use(ptr)

; CHECK: @frames.left = internal global i32 16777217

; The loop reports an overflow once its frames, of 16 bytes each, could not have fitted in 256 MiB.
; CHECK-LABEL: define {{.*}}@tail(
; CHECK-SAME: #0
; CHECK: %frames = phi i32
; CHECK-SAME: 16777217
; CHECK-NOT: call i32 @tail
; CHECK: %frames.left = sub i32 %frames, 1
; CHECK-NEXT: [[ROOM:%.*]] = icmp ne i32 %frames.left, 0
; CHECK-NEXT: br i1 [[ROOM]], label %tailrecurse, label %overflow
; CHECK: overflow:
; CHECK-NEXT: call void @decaf_fail_stack()
define i32 @tail(i32 %n) "disable-tail-calls"="true" {
entry:
  %done = icmp eq i32 %n, 0
  br i1 %done, label %base, label %step
base:
  ret i32 0
step:
  %less = sub i32 %n, 1
  %r = call i32 @tail(i32 %less)
  ret i32 %r
}

; A local array makes each frame larger, so fewer fit.
; CHECK-LABEL: define {{.*}}@with_array(
; CHECK: %frames = phi i32
; CHECK-SAME: 65537
define i32 @with_array(i32 %n) "disable-tail-calls"="true" {
entry:
  %array = alloca [1020 x i32]
  %done = icmp eq i32 %n, 0
  br i1 %done, label %base, label %step
base:
  ret i32 0
step:
  %less = sub i32 %n, 1
  %r = call i32 @with_array(i32 %less)
  ret i32 %r
}

; A call that remains is told how many frames are left, through memory that the function now
; touches.
; CHECK-LABEL: define {{.*}}@nested(
; CHECK-SAME: #0
; CHECK: %frames.given = load i32, ptr @frames.left
; CHECK: store i32 %frames, ptr @frames.left
; CHECK-NEXT: call i32 @nested(
; CHECK-NEXT: store i32 %frames.given, ptr @frames.left
define i32 @nested(i32 %n) memory(none) "disable-tail-calls"="true" {
entry:
  %array = alloca [0 x i32]
  %done = icmp eq i32 %n, 0
  br i1 %done, label %base, label %step
base:
  ret i32 0
step:
  %less = sub i32 %n, 1
  %inner = call i32 @nested(i32 %less)
  %r = call i32 @nested(i32 %inner)
  ret i32 %r
}

; Calls side by side stay calls, and are inlined.
; CHECK-LABEL: define {{.*}}@fibonacci(
; CHECK-NOT: %frames
; CHECK: %done.i{{.*}} = icmp eq i32 %less, 0
; CHECK: call i32 @fibonacci(
define i32 @fibonacci(i32 %n) "disable-tail-calls"="true" {
entry:
  %done = icmp eq i32 %n, 0
  br i1 %done, label %base, label %step
base:
  ret i32 0
step:
  %less = sub i32 %n, 1
  %a = call i32 @fibonacci(i32 %less)
  %least = sub i32 %n, 2
  %b = call i32 @fibonacci(i32 %least)
  %r = add i32 %a, %b
  ret i32 %r
}

; A call with work after it is no tail call, and inlining would copy the array into each frame.
; CHECK-LABEL: define {{.*}}@keeps_array(
; CHECK-NOT: {{%frames|\.i =}}
; CHECK: call i32 @keeps_array(i32 %less)
; CHECK-NOT: {{overflow|\.i =}}
define i32 @keeps_array(i32 %n) "disable-tail-calls"="true" {
entry:
  %array = alloca [100 x i32]
  %done = icmp eq i32 %n, 0
  br i1 %done, label %base, label %step
base:
  ret i32 0
step:
  %less = sub i32 %n, 1
  %r = call i32 @keeps_array(i32 %less)
  call void @use(ptr %array)
  ret i32 %r
}

; A call of another function is left alone.
; CHECK-LABEL: define {{.*}}@not_recursive(
; CHECK-NEXT: %r = call i32 @tail(i32 %n)
define i32 @not_recursive(i32 %n) "disable-tail-calls"="true" {
  %r = call i32 @tail(i32 %n)
  ret i32 %r
}

; LLVM must still not remove a tail call by itself, which would lose the overflow.
; CHECK: attributes #0 = { "disable-tail-calls"="true"
