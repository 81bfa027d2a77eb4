; Outer-loop vectorization: results do come from batches, and the fuel bounds the speculated work.
; After the pass, a call is put into the scalar and the vector inner loop to count their iterations.
; RUN: decaf-llvm -march=x86-64 --passes=lanes --emit=llvm %s \
; RUN:   | sed -e '/^  %%steps.next = /a call void @count(ptr @scalar)' \
; RUN:         -e '/call i16 @llvm.ctpop/a call void @count(ptr @vector)' > %t.ll
; RUN: decaf-llvm -march=x86-64 --passes= --run %t.ll | FileCheck %s

@starts = global [16000 x i32] zeroinitializer
@scalar = global i32 0
@vector = global i32 0
@total = global i32 0
@format = constant [32 x i8] c"total %d, scalar %d, vector %d\0A\00"

declare i32 @printf(ptr, ...)
declare void @abort()

; Adds up the steps from each start to 1, and breaks once the total reaches the limit. From 27
; there are 111 steps, and from 0 there is no end.
define void @collatz(i32 %n, i32 %limit) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  %p = getelementptr inbounds i32, ptr @starts, i32 %i
  %start = load i32, ptr %p
  br label %inner
inner:
  %x = phi i32 [ %start, %outer ], [ %y, %inner ]
  %steps = phi i32 [ 0, %outer ], [ %steps.next, %inner ]
  %odd = trunc i32 %x to i1
  %triple = mul i32 %x, 3
  %raised = add i32 %triple, 1
  %half = lshr i32 %x, 1
  %y = select i1 %odd, i32 %raised, i32 %half
  %steps.next = add i32 %steps, 1
  %again = icmp ne i32 %y, 1
  br i1 %again, label %inner, label %after
after:
  %old = load i32, ptr @total
  %new = add i32 %old, %steps.next
  store i32 %new, ptr @total
  %breaks = icmp uge i32 %new, %limit
  br i1 %breaks, label %exit, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A runaway batch fails the test by its count, with no need for a clock.
define void @count(ptr %counter) {
  %old = load i32, ptr %counter
  %new = add i32 %old, 1
  store i32 %new, ptr %counter
  %runaway = icmp ugt i32 %new, 1000000
  br i1 %runaway, label %fail, label %done
fail:
  call void @abort()
  unreachable
done:
  ret void
}

; Prints the counts, and clears them.
define void @report() {
  %t = load i32, ptr @total
  %s = load i32, ptr @scalar
  %v = load i32, ptr @vector
  call i32 (ptr, ...) @printf(ptr @format, i32 %t, i32 %s, i32 %v)
  store i32 0, ptr @total
  store i32 0, ptr @scalar
  store i32 0, ptr @vector
  ret void
}

; Sets every start whose subscript has no bit of the mask to 27, and the others to %rest.
define void @fill(i32 %mask, i32 %rest) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  %bits = and i32 %i, %mask
  %chosen = icmp eq i32 %bits, 0
  %start = select i1 %chosen, i32 27, i32 %rest
  %p = getelementptr inbounds i32, ptr @starts, i32 %i
  store i32 %start, ptr %p
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, 16000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The loop breaks before the 15 endless lanes of each batch, 1,000 times over.
define void @break_early() {
entry:
  call void @fill(i32 15, i32 0)
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %loop ]
  call void @collatz(i32 16, i32 0)
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, 1000
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

define i32 @main() {
  ; The scalar inner loop never runs, though lanes end after 111 or 112 steps, and the last batch
  ; has only four.
  ; CHECK: total 2230, scalar 0, vector 224
  call void @fill(i32 1, i32 54)
  call void @collatz(i32 20, i32 -1)
  call void @report()

  ; Batches whose results are used earn their fuel back, so they outlast the first 65,536.
  ; CHECK-NEXT: total 1776000, scalar 0, vector 111000
  call void @fill(i32 0, i32 0)
  call void @collatz(i32 16000, i32 -1)
  call void @report()

  ; Endless lanes burn what is in the bucket, about 65,536 + 111,000, and then a trickle.
  ; CHECK-NEXT: total 111000, scalar {{[0-9]+}}, vector 17{{[0-9][0-9][0-9][0-9]$}}
  call void @break_early()
  call void @report()

  ; With one long iteration in 32, batches give up and pause, and no stale result is taken.
  ; CHECK-NEXT: total 71000, scalar {{[1-9][0-9]*}}, vector {{[1-9][0-9]*}}
  call void @fill(i32 31, i32 2)
  call void @collatz(i32 16000, i32 -1)
  call void @report()
  ret i32 0
}
