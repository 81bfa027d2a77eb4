; A large array of small numbers gets narrower elements.
; RUN: decaf-llvm --passes=ranges --emit=llvm %s | FileCheck %s
; RUN: decaf-llvm --passes=ranges -mllvm -decaf-stress=1 --emit=llvm %s | FileCheck %s

; CHECK: @bytes = internal global [100000 x i8]
@bytes = internal global [100000 x i32] zeroinitializer
; CHECK: @signed = internal global [100000 x i8]
@signed = internal global [100000 x i32] zeroinitializer
; CHECK: @shorts = internal global [100000 x i16]
@shorts = internal global [100000 x i32] zeroinitializer
; CHECK: @full = internal global [100000 x i32]
@full = internal global [100000 x i32] zeroinitializer
; CHECK: @cleared = internal global [100000 x i32]
@cleared = internal global [100000 x i32] zeroinitializer
; CHECK: @by_bytes = internal global [100000 x i32]
@by_bytes = internal global [100000 x i32] zeroinitializer
; CHECK: @halfway = internal global [100000 x i32]
@halfway = internal global [100000 x i32] zeroinitializer
; CHECK: @debugged = internal global [100000 x i32]
@debugged = internal global [100000 x i32] zeroinitializer, !dbg !0
; CHECK: @listed = internal global [2 x i32]
@listed = internal global [2 x i32] [i32 1, i32 2]

; Natural numbers are extended with zeros, and a constant offset shrinks with the elements.
; CHECK-LABEL: define {{.*}}@bytes_use(
; CHECK: getelementptr inbounds i8, ptr @bytes, i32 %i
; CHECK: store i8 -1,
; CHECK: zext i8 %{{.*}} to i32
; CHECK: store i8 1, {{.*}}@bytes, i64 10)
define void @bytes_use(i32 %i) {
  %at = getelementptr inbounds i32, ptr @bytes, i32 %i
  store i32 255, ptr %at
  %x = load i32, ptr %at
  store i32 1, ptr getelementptr (i8, ptr @bytes, i64 40)
  ret void
}

; Negative numbers are extended with their sign.
; CHECK-LABEL: define {{.*}}@signed_use(
; CHECK: sext i8 %{{.*}} to i32
define void @signed_use(i32 %i) {
  %at = getelementptr inbounds i32, ptr @signed, i32 %i
  store i32 -128, ptr %at
  %x = load i32, ptr %at
  ret void
}

; One less needs 16 bits.
; CHECK-LABEL: define {{.*}}@shorts_use(
; CHECK: sext i16 %{{.*}} to i32
define void @shorts_use(i32 %i) {
  %at = getelementptr inbounds i32, ptr @shorts, i32 %i
  store i32 -129, ptr %at
  %x = load i32, ptr %at
  ret void
}

; Elements that need all their bits stay, with their accesses.
; CHECK-LABEL: define {{.*}}@full_use(
; CHECK-NEXT: %at = getelementptr inbounds i32, ptr @full,
define void @full_use(i32 %i) {
  %at = getelementptr inbounds i32, ptr @full, i32 %i
  store i32 65536, ptr %at
  %x = load i32, ptr %at
  ret void
}

; A memset would overrun the smaller array.
define void @cleared_use(i32 %i) {
  %at = getelementptr inbounds i32, ptr @cleared, i32 %i
  store i32 1, ptr %at
  %x = load i32, ptr %at
  call void @llvm.memset.p0.i64(ptr %at, i8 0, i64 400, i1 false)
  ret void
}

; A subscript that counts bytes would not shrink with the elements.
define void @by_bytes_use(i32 %i) {
  %offset = shl i32 %i, 2
  %at = getelementptr i8, ptr @by_bytes, i32 %offset
  store i32 1, ptr %at
  ret void
}

; Nor would an offset of half an element.
define void @halfway_use(i32 %i) {
  %half = getelementptr i8, ptr @halfway, i32 2
  %at = getelementptr i8, ptr %half, i32 2
  store i32 1, ptr %at
  ret void
}

; A debugger expects the declared type.
define void @debugged_use(i32 %i) {
  %at = getelementptr inbounds i32, ptr @debugged, i32 %i
  store i32 1, ptr %at
  %x = load i32, ptr %at
  ret void
}

; The new array starts as zeros, so an initializer would be lost, even under stress, where size is
; no object.
define void @listed_use(i32 %i) {
  %at = getelementptr inbounds i32, ptr @listed, i32 %i
  store i32 1, ptr %at
  %x = load i32, ptr %at
  ret void
}

!llvm.dbg.cu = !{!2}
!llvm.module.flags = !{!5}
!0 = !DIGlobalVariableExpression(var: !1, expr: !DIExpression())
!1 = distinct !DIGlobalVariable(name: "debugged", scope: !2, type: !4, isDefinition: true)
!2 = distinct !DICompileUnit(language: DW_LANG_C, file: !3, emissionKind: FullDebug)
!3 = !DIFile(filename: "a.dcf", directory: "")
!4 = !DIBasicType(name: "int", size: 32, encoding: DW_ATE_signed)
!5 = !{i32 2, !"Debug Info Version", i32 3}
