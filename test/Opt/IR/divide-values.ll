; Multiplying by the reciprocal gives what division gives, at the edges of both ranges.
; RUN: decaf-llvm --passes=divide --emit=llvm %s -o %t.ll
; RUN: FileCheck %s < %t.ll
; RUN: decaf-llvm -O0 %t.ll -o %t.exe
; RUN: %t.exe

@values = constant [14 x i32] [
  i32 0, i32 1, i32 -1, i32 2, i32 -2, i32 3, i32 7, i32 -7, i32 641, i32 65536,
  i32 2147483646, i32 2147483647, i32 -2147483647, i32 -2147483648]

; The same operations on longs, which the pass leaves, give the expected results.
; CHECK-LABEL: define {{.*}}@wrong_bits(
; CHECK-NOT: {{(div|rem) i32}}
; CHECK: ret i32
define i32 @wrong_bits(i32 %d) {
entry:
  %sd = sext i32 %d to i64
  %ud = zext i32 %d to i64
  ; The least int, which comes last, must not be divided by -1.
  %minus.one = icmp eq i32 %d, -1
  %count = select i1 %minus.one, i32 13, i32 14
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %bits0 = phi i32 [ 0, %entry ], [ %bits4, %loop ]
  %at = getelementptr i32, ptr @values, i32 %i
  %x = load i32, ptr %at
  %sx = sext i32 %x to i64
  %ux = zext i32 %x to i64
  %sdiv = sdiv i32 %x, %d
  %sdiv.long = sdiv i64 %sx, %sd
  %sdiv.right = trunc i64 %sdiv.long to i32
  %sdiv.wrong = xor i32 %sdiv, %sdiv.right
  %bits1 = or i32 %bits0, %sdiv.wrong
  %srem = srem i32 %x, %d
  %srem.long = srem i64 %sx, %sd
  %srem.right = trunc i64 %srem.long to i32
  %srem.wrong = xor i32 %srem, %srem.right
  %bits2 = or i32 %bits1, %srem.wrong
  %udiv = udiv i32 %x, %d
  %udiv.long = udiv i64 %ux, %ud
  %udiv.right = trunc i64 %udiv.long to i32
  %udiv.wrong = xor i32 %udiv, %udiv.right
  %bits3 = or i32 %bits2, %udiv.wrong
  %urem = urem i32 %x, %d
  %urem.long = urem i64 %ux, %ud
  %urem.right = trunc i64 %urem.long to i32
  %urem.wrong = xor i32 %urem, %urem.right
  %bits4 = or i32 %bits3, %urem.wrong
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %count
  br i1 %more, label %loop, label %exit
exit:
  ret i32 %bits4
}

; Every value but the first is a divisor.
define i32 @main() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %before = phi i32 [ 0, %entry ], [ %all, %loop ]
  %at = getelementptr [1 x i32], ptr @values, i32 1, i32 %i
  %d = load i32, ptr %at
  %bits = call i32 @wrong_bits(i32 %d)
  %all = or i32 %before, %bits
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 13
  br i1 %more, label %loop, label %exit
exit:
  %wrong = icmp ne i32 %all, 0
  %status = zext i1 %wrong to i32
  ret i32 %status
}
