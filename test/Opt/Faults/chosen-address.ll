; LLVM would make assumptions about each of the addresses that the phi chooses from.
; RUN: decaf-llvm --passes='print<vectorizable>' --emit=llvm %s -o /dev/null 2>&1 | FileCheck %s
; CHECK: is refused: it chooses between arrays
@a = global [1000 x i32] zeroinitializer
@b = global [1000 x i32] zeroinitializer
@c = global [1000 x i32] zeroinitializer
define void @f(i64 %n, i8 %w, i1 %p) {
entry:
  %base = select i1 %p, ptr @a, ptr @b
  br label %loop
loop:
  %j = phi i64 [ 0, %entry ], [ %j.next, %latch ]
  %t = trunc i64 %j to i8
  %s = add i8 %t, %w
  %i = zext i8 %s to i64
  %xp = getelementptr inbounds i32, ptr %base, i64 %j
  %x = load i32, ptr %xp
  %z = icmp eq i32 %x, 0
  br i1 %z, label %l, label %r
l:
  %lp = getelementptr inbounds i32, ptr @b, i64 %i
  br label %latch
r:
  %m = and i64 %j, 63
  %rp = getelementptr inbounds i32, ptr @c, i64 %m
  br label %latch
latch:
  %g = phi ptr [ %lp, %l ], [ %rp, %r ]
  %v = load i32, ptr %g
  %o = getelementptr inbounds i32, ptr @a, i64 %j
  store i32 %v, ptr %o
  %j.next = add nuw nsw i64 %j, 1
  %more = icmp slt i64 %j.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
