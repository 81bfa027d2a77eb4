; Which version runs: each run is made to print R, and the serial copy S.
; RUN: decaf-llvm --passes=runs -march=x86-64 --emit=llvm %s | sed \
; RUN:   -e 's/^loop.entry.serial:.*/&\n  %mark.83 = call i32 @putchar(i32 83)/' \
; RUN:   -e 's/^  %j.start = .*/&\n  %mark.82 = call i32 @putchar(i32 82)/' > %t.ll
; RUN: decaf-llvm -O0 --run %t.ll | FileCheck %s

@a = global [1000 x i32] zeroinitializer
@end = constant [2 x i8] c">\00"
declare i32 @putchar(i32)
declare i32 @puts(ptr)

define void @coins(i32 %n, i32 %k) {
entry:
  br label %loop
loop:
  %j = phi i32 [ 100, %entry ], [ %next, %loop ]
  %f = sub nsw i32 %j, %k
  %to = getelementptr i32, ptr @a, i32 %j
  %from = getelementptr i32, ptr @a, i32 %f
  %x = load i32, ptr %to
  %y = load i32, ptr %from
  %sum = add i32 %x, %y
  store i32 %sum, ptr %to
  %next = add nsw i32 %j, 1
  %more = icmp slt i32 %next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

define i32 @main() {
  ; 48 iterations at a distance of 16.
  ; CHECK: <RRR>
  call i32 @putchar(i32 60)
  call void @coins(i32 148, i32 16)
  call i32 @puts(ptr @end)
  ; One iteration more.
  ; CHECK-NEXT: <RRRR>
  call i32 @putchar(i32 60)
  call void @coins(i32 149, i32 16)
  call i32 @puts(ptr @end)
  ; The distance is rounded down.
  ; CHECK-NEXT: <RRR>
  call i32 @putchar(i32 60)
  call void @coins(i32 148, i32 31)
  call i32 @puts(ptr @end)
  ; It may be negative.
  ; CHECK-NEXT: <RR>
  call i32 @putchar(i32 60)
  call void @coins(i32 148, i32 -32)
  call i32 @puts(ptr @end)
  ; It is too short.
  ; CHECK-NEXT: <S>
  call i32 @putchar(i32 60)
  call void @coins(i32 148, i32 15)
  call i32 @puts(ptr @end)
  ; It is zero.
  ; CHECK-NEXT: <S>
  call i32 @putchar(i32 60)
  call void @coins(i32 148, i32 0)
  call i32 @puts(ptr @end)
  ret i32 0
}
