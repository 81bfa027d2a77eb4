; Comparisons with the 'samesign' flag, which LLVM 19 does not have.
; RUN: if ! decaf-llvm --version | grep 'LLVM 19'; then \
; RUN:   decaf-llvm --passes='print<nests>' --emit=llvm %s -o /dev/null 2>&1 | FileCheck %s; fi

@a = global [1000 x i32] zeroinitializer

; With the flag, an unsigned order is a signed one.
; CHECK-LABEL: nest %outer in @order:
; CHECK: writes @a[0 + 1c1] if -4 + 1c1 >= 0
define void @order(i32 %n) {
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
  %c = icmp samesign ugt i32 %j, 3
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

; An inequality is still no bound.
; CHECK-LABEL: nest %outer in @inequality:
; CHECK: writes @a[0 + 1c1]{{$}}
define void @inequality(i32 %n) {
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
  %c = icmp samesign ne i32 %j, 3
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
