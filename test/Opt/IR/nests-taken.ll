; Which version runs: the new nest is made to print N, and the fallback F.
; RUN: decaf-llvm --passes=nests -march=x86-64 --emit=llvm %s | sed \
; RUN:   -e 's/^nest.entry:.*/&\n  %mark.78 = call i32 @putchar(i32 78)/' \
; RUN:   -e 's/^entry.split:.*/&\n  %mark.70 = call i32 @putchar(i32 70)/' \
; RUN:   > %t.ll
; RUN: decaf-llvm -O0 --run %t.ll | FileCheck %s

@a = global [1000 x i32] zeroinitializer
@b = global [1000 x i32] zeroinitializer
; This is in read-only memory, so what the kernel keeps of it in registers must not be stored back.
@weights = constant [1000 x i32] zeroinitializer
%site = type { ptr, i32, i32, ptr, ptr, i32 }
@name = private constant [2 x i8] c"a\00"
@site = private constant %site { ptr @name, i32 1, i32 1, ptr @name, ptr @name, i32 0 }
declare void @decaf.check.bounds(i32, i32, ptr) nounwind memory(inaccessiblemem: readwrite)
@end = constant [2 x i8] c">\00"
declare i32 @putchar(i32)
declare i32 @puts(ptr)

define void @columns(i32 %n, i32 %k) {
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
  %row = mul i32 %j, %k
  %h = add i32 %row, %i
  call void @decaf.check.bounds(i32 %h, i32 1000, ptr @site)
  %from = getelementptr i32, ptr @b, i32 %h
  %y = load i32, ptr %from
  %at = getelementptr i32, ptr @weights, i32 %j
  %weight = load i32, ptr %at
  %x = mul i32 %y, %weight
  %to = getelementptr i32, ptr @a, i32 %i
  %old = load i32, ptr %to
  %new = add i32 %old, %x
  store i32 %new, ptr %to
  %j.next = add i32 %j, 1
  br label %inner
latch:
  %i.next = add i32 %i, 1
  br label %outer
exit:
  ret void
}

define i32 @main() {
  ; The shortest inner loop that repays the new nest.
  ; CHECK: <N>
  call i32 @putchar(i32 60)
  call void @columns(i32 12, i32 12)
  call i32 @puts(ptr @end)
  ; One iteration fewer.
  ; CHECK-NEXT: <F>
  call i32 @putchar(i32 60)
  call void @columns(i32 11, i32 12)
  call i32 @puts(ptr @end)
  ; The last row ends where the array does.
  ; CHECK-NEXT: <N>
  call i32 @putchar(i32 60)
  call void @columns(i32 20, i32 50)
  call i32 @puts(ptr @end)
  ; The last row is not whole, though all that is read of it exists.
  ; CHECK-NEXT: <F>
  call i32 @putchar(i32 60)
  call void @columns(i32 20, i32 51)
  call i32 @puts(ptr @end)
  ; The rows overlap.
  ; CHECK-NEXT: <F>
  call i32 @putchar(i32 60)
  call void @columns(i32 20, i32 19)
  call i32 @puts(ptr @end)
  ; The stride is zero.
  ; CHECK-NEXT: <F>
  call i32 @putchar(i32 60)
  call void @columns(i32 20, i32 0)
  call i32 @puts(ptr @end)
  ret i32 0
}
