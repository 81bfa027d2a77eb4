; The small passes that keep the stack and the executable within bounds.
; RUN: %parts
; RUN: decaf-llvm --passes=keep-frames-small --emit=llvm frames.ll | FileCheck frames.ll
; RUN: decaf-llvm --passes=forget-effects --emit=llvm effects.ll | FileCheck effects.ll
; RUN: decaf-llvm --passes='require<globals-aa>,gvn' --emit=llvm aliases.ll \
; RUN:   | FileCheck aliases.ll --check-prefix=KNOWN
; RUN: decaf-llvm --passes='require<globals-aa>,forget-effects,gvn' --emit=llvm aliases.ll \
; RUN:   | FileCheck aliases.ll --check-prefix=FORGOTTEN
; RUN: decaf-llvm --passes=keep-zeros-out --emit=llvm zeros.ll | FileCheck zeros.ll
; RUN: decaf-llvm --passes=keep-data-near --emit=llvm near.ll | FileCheck near.ll

;--- frames.ll
define void @array() {
  %array = alloca [1000 x i32]
  ret void
}

define void @vector() {
  %buffer = alloca <64 x i32>
  ret void
}

define void @scalar() {
  %scalar = alloca i32
  ret void
}

; A caller that is not recursive may take in the array.
; CHECK-LABEL: define void @between(
; CHECK-NEXT: call void @array(){{$}}
define void @between() {
  call void @array()
  ret void
}

; A recursive one may not, either directly or through another function.
; CHECK-LABEL: define void @recursive(
; CHECK-NEXT: call void @array() [[NOINLINE:#[0-9]+]]
; CHECK-NEXT: call void @vector() [[NOINLINE]]
; CHECK-NEXT: call void @between() [[NOINLINE]]
; CHECK-NEXT: call void @scalar(){{$}}
; CHECK: attributes [[NOINLINE]] = { noinline }
define void @recursive() {
  call void @array()
  call void @vector()
  call void @between()
  call void @scalar()
  call void @recursive()
  ret void
}

;--- effects.ll
; What was inferred of a definition goes, since our passes add reads, writes and calls.
; CHECK: ; Function Attrs: nounwind{{$}}
; CHECK-NEXT: define void @inferred(
define void @inferred() mustprogress nofree nounwind willreturn memory(none) {
  ret void
}

; What a declaration says is still true, and could not be inferred again.
; CHECK: ; Function Attrs: willreturn memory(none)
; CHECK-NEXT: declare void @declared(
declare void @declared() willreturn memory(none)

;--- aliases.ll
@g = internal global i32 0

define internal void @callee() {
  ret void
}

; LLVM's record of which functions touch which globals is dropped too.
; KNOWN: ret i32 7
; FORGOTTEN: ret i32 %x
define i32 @caller() {
  store i32 7, ptr @g
  call void @callee()
  %x = load i32, ptr @g
  ret i32 %x
}

;--- zeros.ll
; A large constant of zeros becomes a variable, which takes no room in the executable.
; CHECK: @large = internal global
@large = internal constant [1000 x i32] zeroinitializer

; A small one, one with other contents and one from elsewhere stay constant.
; CHECK: @small = internal constant
; CHECK: @filled = internal constant
; CHECK: @elsewhere = external constant
@small = internal constant [16 x i32] zeroinitializer
@filled = internal constant { i32, [1000 x i32] } { i32 1, [1000 x i32] zeroinitializer }
@elsewhere = external constant [1000 x i32]

;--- near.ll
; What is far already takes no room. Past 1.5 GiB, only small variables stay near.
; CHECK: @far = {{.*}} code_model "large"
; CHECK: @first = internal global [1000000000 x i8] zeroinitializer{{$}}
; CHECK: @second = internal global [600000000 x i8] zeroinitializer{{$}}
; CHECK: @third = {{.*}} code_model "large"
; CHECK: @scalar = internal global i32 0{{$}}
@far = internal global [4000000000 x i8] zeroinitializer, code_model "large"
@first = internal global [1000000000 x i8] zeroinitializer
@second = internal global [600000000 x i8] zeroinitializer
@third = internal global [20000000 x i8] zeroinitializer
@scalar = internal global i32 0
