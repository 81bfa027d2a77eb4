; Which version of a loop runs. Each check that versioning leaves is turned into a call of @mark,
; which counts; the loops of the fast path have none.
; RUN: decaf-llvm --passes=version --emit=llvm %s \
; RUN:   | sed 's/call void @decaf.check.[a-z]*(.*/call void @mark()/' > %t.ll
; RUN: decaf-llvm -O0 %t.ll -o %t.exe
; RUN: %t.exe | FileCheck --match-full-lines %s

@marks = internal global i32 0
@fast = constant [6 x i8] c"fast\0A\00"
@checked = constant [9 x i8] c"checked\0A\00"

declare i32 @printf(ptr, ...)

declare void @decaf.check.bounds(i32, i32, ptr)
declare void @decaf.check.divisor(i32, ptr)

define void @mark() {
  store i32 1, ptr @marks
  ret void
}

define void @report() {
  %marks = load i32, ptr @marks
  store i32 0, ptr @marks
  %none = icmp eq i32 %marks, 0
  %text = select i1 %none, ptr @fast, ptr @checked
  call i32 (ptr, ...) @printf(ptr %text)
  ret void
}

; for i = 0, n { a[i * stride + base] }, with 100 elements.
define void @strided(i32 %n, i32 %stride, i32 %base) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %product = mul i32 %i, %stride
  %x = add i32 %product, %base
  call void @decaf.check.bounds(i32 %x, i32 100, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  call void @report()
  ret void
}

; for i = 0, 10 { 1 / (i + base) }
define void @divides(i32 %base) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %x = add i32 %i, %base
  call void @decaf.check.divisor(i32 %x, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, 10
  br i1 %more, label %loop, label %exit
exit:
  call void @report()
  ret void
}

; Past twelve tests, the failures are counted instead of conjoined; the strictest comes last.
define void @many(i32 %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @decaf.check.bounds(i32 %i, i32 23, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 22, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 21, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 20, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 19, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 18, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 17, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 16, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 15, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 14, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 13, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 12, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 11, ptr null)
  call void @decaf.check.bounds(i32 %i, i32 10, ptr null)
  %i.next = add nsw i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  call void @report()
  ret void
}

define i32 @main() {
  ; The last element is reached.
  ; CHECK: fast
  call void @strided(i32 100, i32 1, i32 0)
  ; One past it is.
  ; CHECK-NEXT: checked
  call void @strided(i32 101, i32 1, i32 0)
  ; The first subscript is negative.
  ; CHECK-NEXT: checked
  call void @strided(i32 10, i32 1, i32 -1)
  ; A negative stride ends at zero.
  ; CHECK-NEXT: fast
  call void @strided(i32 34, i32 -3, i32 99)
  ; It ends below zero.
  ; CHECK-NEXT: checked
  call void @strided(i32 35, i32 -3, i32 99)
  ; A stride of zero stays in place.
  ; CHECK-NEXT: fast
  call void @strided(i32 1000, i32 0, i32 5)
  ; The last product wraps to zero, but those between are out of bounds.
  ; CHECK-NEXT: checked
  call void @strided(i32 5, i32 1073741824, i32 0)
  ; The divisor is positive.
  ; CHECK-NEXT: fast
  call void @divides(i32 1)
  ; It is negative.
  ; CHECK-NEXT: fast
  call void @divides(i32 -10)
  ; It starts at zero.
  ; CHECK-NEXT: checked
  call void @divides(i32 0)
  ; It ends at zero.
  ; CHECK-NEXT: checked
  call void @divides(i32 -9)
  ; All fourteen tests pass.
  ; CHECK-NEXT: fast
  call void @many(i32 10)
  ; Only the last fails.
  ; CHECK-NEXT: checked
  call void @many(i32 11)
  ret i32 0
}
