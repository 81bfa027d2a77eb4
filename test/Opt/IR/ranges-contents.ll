; What a variable or an array can hold is known only if every access to it can be seen.
; RUN: decaf-llvm --passes='print<ranges>' --emit=llvm %s 2>&1 >/dev/null | FileCheck %s

declare void @callout(ptr)

; CHECK: ranges of the globals:
; CHECK-NEXT: @stored holds [0, 9]
; CHECK-NOT: record holds

; An array holds its zeros and whatever is stored in any element.
; CHECK-LABEL: ranges in @stored_read:
; CHECK: %x is [0, 9]
@stored = internal global [4 x i32] zeroinitializer
define void @stored_read() {
  store i32 9, ptr getelementptr (i32, ptr @stored, i32 2)
  %x = load i32, ptr @stored
  ret void
}

; Each element of an initializer counts.
; CHECK-LABEL: ranges in @listed_read:
; CHECK: %x is [-3, 8]
@listed = internal global [2 x i32] [i32 8, i32 -3]
define void @listed_read() {
  %x = load i32, ptr @listed
  ret void
}

; An initializer of another form is not read.
; CHECK-LABEL: ranges in @nested_read:
; CHECK: %x is any value
@nested = internal global [1 x [2 x i32]] [[2 x i32] [i32 8, i32 -3]]
define void @nested_read() {
  %x = load i32, ptr @nested
  ret void
}

; Clearing a variable stores zero in it.
; CHECK-LABEL: ranges in @cleared_read:
; CHECK: %x is [0, 5]
@cleared = internal global i32 5
define void @cleared_read() {
  call void @llvm.memset.p0.i64(ptr @cleared, i8 0, i64 4, i1 false)
  %x = load i32, ptr @cleared
  ret void
}

; Filling it with another byte stores something else.
; CHECK-LABEL: ranges in @filled_read:
; CHECK: %x is any value
@filled = internal global [4 x i32] zeroinitializer
define void @filled_read() {
  call void @llvm.memset.p0.i64(ptr @filled, i8 1, i64 4, i1 false)
  %x = load i32, ptr @filled
  ret void
}

; A store of another type changes a part of an element.
; CHECK-LABEL: ranges in @punned_read:
; CHECK: %x is any value
@punned = internal global [4 x i32] zeroinitializer
define void @punned_read() {
  store i8 1, ptr getelementptr (i8, ptr @punned, i32 3)
  %x = load i32, ptr @punned
  ret void
}

; A callout may store anything in an array that it is given.
; CHECK-LABEL: ranges in @escaped_read:
; CHECK: %x is any value
@escaped = internal global [4 x i32] zeroinitializer
define void @escaped_read() {
  call void @callout(ptr @escaped)
  %x = load i32, ptr @escaped
  ret void
}

; Other code may store in a variable that is not internal.
; CHECK-LABEL: ranges in @visible_read:
; CHECK: %x is any value
@visible = global i32 0
define void @visible_read() {
  %x = load i32, ptr @visible
  ret void
}

; Only integers, and arrays of them, are followed.
; CHECK-LABEL: ranges in @record_read:
; CHECK: %x is any value
@record = internal global { i32, i32 } zeroinitializer
@unused.record = internal global { i32, i32 } zeroinitializer
define void @record_read() {
  %x = load i32, ptr @record
  ret void
}

; A local array is followed too.
; CHECK-LABEL: ranges in @local:
; CHECK: %array holds [0, 4]
define void @local() {
  %array = alloca [4 x i32]
  store i32 4, ptr %array
  ret void
}
