; A global that is always written before it is read does not count as zero at first.
; RUN: %parts
; RUN: decaf-llvm --passes=constant-globals --emit=llvm calls.ll | FileCheck calls.ll
; RUN: decaf-llvm --passes=constant-globals --emit=llvm mutual.ll | FileCheck mutual.ll

;--- calls.ll
; One that is not constant keeps its zero.
; CHECK: @varies = internal global i32 0
@varies = internal global i32 0
@size = internal global i32 0
@twice = internal global i32 0
@early = internal global i32 0
@one_arm = internal global i32 0
@one_return = internal global i32 0
@in_callback = internal global i32 0
@in_recursion = internal global i32 0

declare void @use(i32)
declare void @register(ptr)

; The write may be in a callee, and may depend on another such global.
define internal void @set(i32 %n, i1 %c) {
  store i32 %n, ptr @size
  %x = load i32, ptr @size
  %double = shl i32 %x, 1
  store i32 %double, ptr @twice
  br i1 %c, label %then, label %else
then:
  store i32 4, ptr @one_return
  ret void
else:
  ret void
}

; CHECK-LABEL: define internal void @read(
; CHECK: call void @use(i32 1000)
; CHECK: call void @use(i32 %one_arm)
; CHECK: call void @use(i32 %one_return)
; CHECK: call void @use(i32 %varies)
define internal void @read() {
  %twice = load i32, ptr @twice
  call void @use(i32 %twice)
  %one_arm = load i32, ptr @one_arm
  call void @use(i32 %one_arm)
  %one_return = load i32, ptr @one_return
  call void @use(i32 %one_return)
  %varies = load i32, ptr @varies
  call void @use(i32 %varies)
  ret void
}

; CHECK-LABEL: define internal void @read_early(
; CHECK: call void @use(i32 %x)
define internal void @read_early() {
  %x = load i32, ptr @early
  call void @use(i32 %x)
  ret void
}

; CHECK-LABEL: define internal void @callback(
; CHECK: call void @use(i32 %x)
define internal void @callback() {
  %x = load i32, ptr @in_callback
  call void @use(i32 %x)
  ret void
}

; The innermost call reads before any call has written.
; CHECK-LABEL: define internal void @recursive(
; CHECK: call void @use(i32 %x)
define internal void @recursive(i1 %c) {
  br i1 %c, label %again, label %end
again:
  call void @recursive(i1 false)
  br label %end
end:
  %x = load i32, ptr @in_recursion
  call void @use(i32 %x)
  store i32 6, ptr @in_recursion
  ret void
}

define void @start(i1 %c, i32 %n) {
  call void @register(ptr @callback)
  call void @read_early()
  call void @recursive(i1 %c)
  store i32 2, ptr @early
  store i32 5, ptr @in_callback
  store i32 8, ptr @varies
  store i32 %n, ptr @varies
  call void @set(i32 500, i1 %c)
  br i1 %c, label %then, label %end
then:
  store i32 3, ptr @one_arm
  br label %end
end:
  call void @read()
  call void @read_early()
  call void @callback()
  ret void
}

;--- mutual.ll
; Through @pong, the variable is read before it is written.
@in_mutual = internal global i32 0
declare void @use(i32)

; CHECK-LABEL: define internal void @ping(
; CHECK: call void @use(i32 %x)
define internal void @ping(i1 %c) {
  %x = load i32, ptr @in_mutual
  call void @use(i32 %x)
  br i1 %c, label %again, label %end
again:
  call void @pong()
  br label %end
end:
  ret void
}

define internal void @pong() {
  call void @ping(i1 false)
  ret void
}

define void @one_entry(i1 %c) {
  store i32 7, ptr @in_mutual
  call void @ping(i1 %c)
  ret void
}

define void @other_entry() {
  call void @pong()
  ret void
}
