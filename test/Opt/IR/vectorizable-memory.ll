; Certification for the loop vectorizer: addresses and dependences.
; RUN: decaf-llvm --passes='print<vectorizable>' --emit=llvm %s -o %t.ll 2>&1 | FileCheck %s

@a = global [1000 x i32] zeroinitializer
@b = global [1000 x i32] zeroinitializer

; A load may have any subscript, in an array that the loop does not write.
; CHECK: %loop in @gather is certified
define void @gather(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %q = getelementptr i32, ptr @b, i32 %x
  %y = load i32, ptr %q
  store i32 %y, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Two subscripts from memory may be equal.
; CHECK: %loop in @scatter is refused: a store has no constant stride, so its address may repeat
define void @scatter(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %x = load i32, ptr %p
  %q = getelementptr i32, ptr @b, i32 %x
  store i32 0, ptr %q
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Every iteration writes this element.
; CHECK: %loop in @invariant_store is refused: a store has no constant stride, so its address may repeat
define void @invariant_store(i64 %n, i32 %v) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  store i32 %v, ptr @a
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; A stride beyond 32 bits counts as unknown.
; CHECK: %loop in @huge_stride is refused: a store has no constant stride, so its address may repeat
define void @huge_stride(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr [4294967296 x i8], ptr @a, i64 %i
  store i32 0, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Four bytes are stored at every second byte.
; CHECK: %loop in @overlapping is refused: its elements overlap
define void @overlapping(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i16, ptr @a, i64 %i
  store i32 0, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; LLVM would version the loop for a stride of 1.
; CHECK: %loop in @variable_stride is refused: the stride of a subscript is not a constant
define void @variable_stride(i64 %n, i64 %k) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %j = mul i64 %i, %k
  %q = getelementptr i32, ptr @a, i64 %j
  %y = load i32, ptr %q
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; LLVM would assume that the subscript does not wrap at 64.
; CHECK: %loop in @cycling_subscript is refused: a subscript may wrap around
define void @cycling_subscript(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %j = and i64 %i, 63
  %q = getelementptr i32, ptr @a, i64 %j
  %y = load i32, ptr %q
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; LLVM can judge a distance of whole elements.
; CHECK: %loop in @constant_distance is certified
define void @constant_distance(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %q = getelementptr i32, ptr %p, i64 8
  %y = load i32, ptr %q
  store i32 0, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The load straddles two stores.
; CHECK: %loop in @half_an_element is refused: one iteration may read or write an element that another writes
define void @half_an_element(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %q = getelementptr i8, ptr %p, i64 2
  %y = load i32, ptr %q
  store i32 0, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The distance changes from one iteration to the next.
; CHECK: %loop in @two_strides is refused: one iteration may read or write an element that another writes
define void @two_strides(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %q = getelementptr i64, ptr @a, i64 %i
  %y = load i32, ptr %q
  store i32 0, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; Stores depend on each other as loads do on stores.
; CHECK: %loop in @two_stores is refused: one iteration may read or write an element that another writes
define void @two_stores(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %q = getelementptr i64, ptr @a, i64 %i
  store i32 1, ptr %q
  store i32 0, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The accesses move in step, but cover different bytes.
; CHECK: %loop in @two_widths is refused: one iteration may read or write an element that another writes
define void @two_widths(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %y = load i16, ptr %p
  store i32 0, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; LLVM tests an unknown distance before the loop.
; CHECK: %loop in @tested_distance is certified
define void @tested_distance(i64 %n, i64 %k) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i32, ptr @a, i64 %i
  %q = getelementptr i32, ptr %p, i64 %k
  %y = load i32, ptr %q
  store i32 0, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; That test is trusted for consecutive elements only.
; CHECK: %loop in @tested_distance_strided is refused: one iteration may read or write an element that another writes
define void @tested_distance_strided(i64 %n, i64 %k) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %p = getelementptr i64, ptr @a, i64 %i
  %q = getelementptr i32, ptr %p, i64 %k
  %y = load i32, ptr %q
  store i32 0, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The address of a load that does not run may be poison, and so would the test be.
; CHECK: %loop in @tested_distance_rare_load is refused: one iteration may read or write an element that another writes
define void @tested_distance_rare_load(i64 %n, i64 %k, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  %p = getelementptr i32, ptr @a, i64 %i
  %q = getelementptr i32, ptr %p, i64 %k
  br i1 %c, label %then, label %latch
then:
  %y = load i32, ptr %q
  br label %latch
latch:
  store i32 0, ptr %p
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; The same holds for a store, whose address is here used in every iteration, but not by an access.
; CHECK: %loop in @tested_distance_rare_store is refused: one iteration may read or write an element that another writes
define void @tested_distance_rare_store(i64 %n, i64 %k, i1 %c) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %latch ]
  %p = getelementptr i32, ptr @a, i64 %i
  %q = getelementptr i32, ptr %p, i64 %k
  %y = load i32, ptr %q
  br i1 %c, label %then, label %latch
then:
  store i32 0, ptr %p
  br label %latch
latch:
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; These stores could be a group with a member for each lane.
; CHECK: %loop in @pairs is refused: it interleaves stores to one array
define void @pairs(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %first = mul nuw nsw i64 %i, 2
  %p = getelementptr i32, ptr @a, i64 %first
  %q = getelementptr i32, ptr %p, i64 1
  store i32 0, ptr %p
  store i32 1, ptr %q
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; CHECK: %loop in @pairs_backward is refused: it interleaves stores to one array
define void @pairs_backward(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %first = mul nsw i64 %i, -4
  %p = getelementptr i32, ptr @a, i64 %first
  %q = getelementptr i32, ptr %p, i64 1
  store i32 0, ptr %p
  store i32 1, ptr %q
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; No vector has three lanes.
; CHECK: %loop in @triples is certified
define void @triples(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %first = mul nuw nsw i64 %i, 3
  %p = getelementptr i32, ptr @a, i64 %first
  %q = getelementptr i32, ptr %p, i64 1
  store i32 0, ptr %p
  store i32 1, ptr %q
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}

; One store is no group.
; CHECK: %loop in @pair_read is certified
define void @pair_read(i64 %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %i.next, %loop ]
  %first = mul nuw nsw i64 %i, 2
  %p = getelementptr i32, ptr @a, i64 %first
  %q = getelementptr i32, ptr %p, i64 1
  store i32 0, ptr %p
  %x = load i32, ptr %q
  %i.next = add nuw nsw i64 %i, 1
  %more = icmp slt i64 %i.next, %n
  br i1 %more, label %loop, label %exit
exit:
  ret void
}
