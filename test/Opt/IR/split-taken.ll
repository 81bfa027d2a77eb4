; Which parts run: the early one is made to print E, and the late one L.
; RUN: decaf-llvm --passes=split -march=x86-64 --emit=llvm %s | sed \
; RUN:   -e 's/^loop.entry:.*/&\n  %mark.69 = call i32 @putchar(i32 69)/' \
; RUN:   -e 's/^loop.entry.late:.*/&\n  %mark.76 = call i32 @putchar(i32 76)/' \
; RUN:   > %t.ll
; RUN: decaf-llvm -O0 --run %t.ll | FileCheck %s

@a = global i32 0
@end = constant [2 x i8] c">\00"
declare i32 @putchar(i32)
declare i32 @puts(ptr)

define void @guard(i32 %n, i32 %k, i32 %d) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 0, %entry ], [ %next, %latch ]
  %x = add i32 %j, %d
  %guard = icmp sge i32 %x, %k
  br i1 %guard, label %then, label %latch
then:
  store i32 %j, ptr @a
  br label %latch
latch:
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

define i32 @main() {
  ; The guard changes in the last iteration.
  ; CHECK: <EL>
  call i32 @putchar(i32 60)
  call void @guard(i32 10, i32 9, i32 0)
  call i32 @puts(ptr @end)
  ; It never holds.
  ; CHECK-NEXT: <E>
  call i32 @putchar(i32 60)
  call void @guard(i32 10, i32 10, i32 0)
  call i32 @puts(ptr @end)
  ; It always holds.
  ; CHECK-NEXT: <L>
  call i32 @putchar(i32 60)
  call void @guard(i32 10, i32 0, i32 0)
  call i32 @puts(ptr @end)
  ; The sum wraps, and is below the limit again.
  ; CHECK-NEXT: <LE>
  call i32 @putchar(i32 60)
  call void @guard(i32 10, i32 0, i32 2147483643)
  call i32 @puts(ptr @end)
  ret i32 0
}
