; A constant format is read at compile time, and each piece gets a call of its own.
; RUN: decaf-llvm --passes=printf --emit=llvm %s | FileCheck %s

declare i32 @printf(...)

@word = constant [4 x i8] c"abc\00"

; The texts of @pieces and @strings.
; CHECK-DAG: c"% of \00"
; CHECK-DAG: c"  abc|abc  |abc\00"

@pieces_format = constant [12 x i8] c"%i%% of %c\0A\00"
; Text and values alternate, in order.
; CHECK-LABEL: define {{.*}}@pieces(
; CHECK-NEXT: @decaf_print_int(i32 %n)
; CHECK-NEXT: @decaf_print_text(ptr @.text{{.*}}, i32 5)
; CHECK-NEXT: @decaf_print_char(i32 %n)
; CHECK-NEXT: @decaf_print_char(i32 10)
; CHECK-NEXT: ret void
define void @pieces(i32 %n) {
  call i32 (...) @printf(ptr @pieces_format, i32 %n, i32 %n)
  ret void
}

@fields_format = constant [14 x i8] c"%05d%-05x%05c\00"
; Zeros pad only a number, and only on the left.
; CHECK-LABEL: define {{.*}}@fields(
; CHECK-NEXT: @decaf_print_field(i32 %n, i32 100, i32 5, i32 48)
; CHECK-NEXT: @decaf_print_field(i32 %n, i32 120, i32 -5, i32 32)
; CHECK-NEXT: @decaf_print_field(i32 %n, i32 99, i32 5, i32 32)
define void @fields(i32 %n) {
  call i32 (...) @printf(ptr @fields_format, i32 %n, i32 %n, i32 %n)
  ret void
}

@longs_format = constant [10 x i8] c"%ld%llu%d\00"
; Without an 'l', printf reads the low half of a long.
; CHECK-LABEL: define {{.*}}@longs(
; CHECK-NEXT: @decaf_print_long(i64 %n)
; CHECK-NEXT: @decaf_print_long_field(i64 %n, i32 117, i32 0, i32 32)
; CHECK-NEXT: [[LOW:%.*]] = trunc i64 %n to i32
; CHECK-NEXT: @decaf_print_int(i32 [[LOW]])
define void @longs(i64 %n) {
  call i32 (...) @printf(ptr @longs_format, i64 %n, i64 %n, i64 %n)
  ret void
}

@strings_format = constant [13 x i8] c"%5s|%-5s|%2s\00"
; A constant string is padded now, and never cut.
; CHECK-LABEL: define {{.*}}@strings(
; CHECK-NEXT: @decaf_print_text(ptr @.text{{.*}}, i32 15)
; CHECK-NEXT: ret void
define void @strings() {
  call i32 (...) @printf(ptr @strings_format, ptr @word, ptr @word, ptr @word)
  ret void
}

@unknown_format = constant [3 x i8] c"%o\00"
@unknown_format.1 = constant [5 x i8] c"%.3d\00"
@unknown_format.2 = constant [7 x i8] c"%1000d\00"
@unknown_format.3 = constant [3 x i8] c"%5\00"
; Other conversions, a wide field and a format that stops short are left to the library.
; CHECK-LABEL: define {{.*}}@unknown(
; CHECK-NEXT: @printf(
; CHECK-NEXT: @printf(
; CHECK-NEXT: @printf(
; CHECK-NEXT: @printf(
; CHECK-NEXT: ret void
define void @unknown(i32 %n) {
  call i32 (...) @printf(ptr @unknown_format, i32 %n)
  call i32 (...) @printf(ptr @unknown_format.1, i32 %n)
  call i32 (...) @printf(ptr @unknown_format.2, i32 %n)
  call i32 (...) @printf(ptr @unknown_format.3, i32 %n)
  ret void
}

@mismatched_format = constant [3 x i8] c"%d\00"
@mismatched_format.1 = constant [4 x i8] c"%ld\00"
@mismatched_format.2 = constant [4 x i8] c"%lc\00"
@mismatched_format.3 = constant [3 x i8] c"%d\00"
@mismatched_format.4 = constant [3 x i8] c"%s\00"
; So is an argument that is missing, or not what the conversion reads.
; CHECK-LABEL: define {{.*}}@mismatched(
; CHECK-NEXT: @printf(
; CHECK-NEXT: @printf(
; CHECK-NEXT: @printf(
; CHECK-NEXT: @printf(
; CHECK-NEXT: @printf(
; CHECK-NEXT: ret void
define void @mismatched(i32 %n, ptr %p) {
  call i32 (...) @printf(ptr @mismatched_format)
  call i32 (...) @printf(ptr @mismatched_format.1, i32 %n)
  call i32 (...) @printf(ptr @mismatched_format.2, i64 65)
  call i32 (...) @printf(ptr @mismatched_format.3, ptr @word)
  call i32 (...) @printf(ptr @mismatched_format.4, ptr %p)
  ret void
}

; A format that is unknown, or absent, cannot be read.
; CHECK-LABEL: define {{.*}}@no_format(
; CHECK-NEXT: @printf(ptr %p)
; CHECK-NEXT: @printf()
define void @no_format(ptr %p) {
  call i32 (...) @printf(ptr %p)
  call i32 (...) @printf()
  ret void
}

; Only printf knows what it returns.
; CHECK-LABEL: define {{.*}}@result_used(
; CHECK-NEXT: %r = call i32 (...) @printf(
define i32 @result_used() {
  %r = call i32 (...) @printf(ptr @word)
  ret i32 %r
}
