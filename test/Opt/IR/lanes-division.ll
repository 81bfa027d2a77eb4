; Outer-loop vectorization: no division may trap in a lane that the program does not run.
; Stress mode sets the cost model aside, and makes batches of four.
; RUN: decaf-llvm -march=x86-64 --passes=lanes -mllvm -decaf-stress=1 --emit=llvm %s | FileCheck %s

@a = global [100 x i32] zeroinitializer

declare i32 @opaque() memory(inaccessiblemem: readwrite)

; This divisor is safe as it is.
; CHECK-LABEL: define void @positive_constant(
; CHECK: lanes.loop:
; CHECK-NOT: freeze
; CHECK: sdiv <4 x i32>
define void @positive_constant(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = sdiv i32 %x, 3
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A quotient of 32 bits is exact in doubles, which do not trap.
; CHECK-LABEL: define void @signed(
; CHECK: lanes.loop:
; CHECK: sitofp <4 x i32>
; CHECK: sitofp <4 x i32>
; CHECK: fdiv <4 x double>
; CHECK: fptosi <4 x double>
define void @signed(i32 %n, i32 %k) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = sdiv i32 %k, %x
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; Unsigned operands need the unsigned conversions.
; CHECK-LABEL: define void @unsigned(
; CHECK: lanes.loop:
; CHECK: uitofp <4 x i32>
; CHECK: uitofp <4 x i32>
; CHECK: fptoui <4 x double>
; CHECK: mul <4 x i32>
; CHECK: sub <4 x i32>
define void @unsigned(i32 %n, i32 %k) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %y = urem i32 %k, %x
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; Doubles cannot hold 64 bits, so the operands are frozen and a divisor that would trap becomes 1.
; CHECK-LABEL: define void @wide(
; CHECK: lanes.loop:
; CHECK: [[X:%.*]] = freeze <4 x i64>
; CHECK-NEXT: [[Y:%.*]] = freeze <4 x i64>
; CHECK-DAG: icmp eq <4 x i64> [[Y]], zeroinitializer
; CHECK-DAG: icmp eq <4 x i64> [[Y]], {{.*}}i64 -1
; CHECK-DAG: icmp eq <4 x i64> [[X]], {{.*}}i64 -9223372036854775808
; CHECK: [[SAFE:%.*]] = select <4 x i1> {{.*}}i64 1{{.*}}, <4 x i64> [[Y]]
; CHECK-NEXT: sdiv <4 x i64> [[X]], [[SAFE]]
define void @wide(i32 %n, i64 %k64) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %w = sext i32 %x to i64
  %q = sdiv i64 %k64, %w
  %y = trunc i64 %q to i32
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A constant divisor traps too, if it is -1 and the dividend is the least integer.
; CHECK-LABEL: define void @minus_one(
; CHECK: lanes.loop:
; CHECK: [[SAFE:%.*]] = select <4 x i1>
; CHECK-NEXT: sdiv <4 x i64> %{{.*}}, [[SAFE]]
define void @minus_one(i32 %n) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %w = sext i32 %x to i64
  %q = sdiv i64 %w, -1
  %y = trunc i64 %q to i32
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}

; A division that is the same in all lanes stays scalar, and is guarded since no lane may reach
; it.
; CHECK-LABEL: define void @uniform(
; CHECK: lanes.loop:
; CHECK: [[SAFE:%.*]] = select i1 %{{.*}}, i32 1,
; CHECK-NEXT: udiv i32 %{{.*}}, [[SAFE]]
define void @uniform(i32 %n, i32 %k) {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i.next, %latch ]
  br label %inner
inner:
  %x = phi i32 [ %i, %outer ], [ %y, %inner ]
  %q = udiv i32 %n, %k
  %y = lshr i32 %x, %q
  %again = icmp ugt i32 %y, 1
  br i1 %again, label %inner, label %latch
latch:
  %i.next = add i32 %i, 1
  %more = icmp slt i32 %i.next, %n
  br i1 %more, label %outer, label %exit
exit:
  ret void
}
