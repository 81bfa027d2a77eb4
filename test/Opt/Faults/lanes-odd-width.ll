; A vector of 24-bit results is packed more tightly than an array of them.
; RUN: decaf-llvm --passes=lanes --emit=llvm %s | grep lanes.batch
; RUN: decaf-llvm --passes=lanes --run %s | grep -x '\(13675448 3101767 \)\{8\}'
@fmt = private constant [4 x i8] c"%d \00"
declare i32 @printf(ptr, ...)
define i32 @main() {
entry:
  br label %outer
outer:
  %i = phi i32 [ 0, %entry ], [ %i1, %done ]
  %s = trunc i32 %i to i24
  br label %inner
inner:
  %j = phi i32 [ 0, %outer ], [ %j1, %inner ]
  %x = phi i24 [ %s, %outer ], [ %x2, %inner ]
  %x1 = mul i24 %x, %x
  %x2 = add i24 %x1, 7
  %j1 = add i32 %j, 1
  %more = icmp ult i32 %j1, 20
  br i1 %more, label %inner, label %done
done:
  %r = phi i24 [ %x2, %inner ]
  %w = zext i24 %r to i32
  call i32 (ptr, ...) @printf(ptr @fmt, i32 %w)
  %i1 = add i32 %i, 1
  %again = icmp ult i32 %i1, 16
  br i1 %again, label %outer, label %end
end:
  ret i32 0
}
