// A tiled nest, on sizes that end just before, on and just after a tile of 64 iterations.
// RUN: decaf-llvm --passes=sroa,simplifycfg,prepare-nests,nests -march=x86-64 %s -o %t.ll
// RUN: FileCheck %s < %t.ll
// The fallback is made to trap, so only the tiles can give the answer.
// RUN: sed 's/^entry.split:.*/&\n  call void @llvm.trap()/' %t.ll > %t.marked.ll
// RUN: decaf-llvm -march=x86-64 %t.marked.ll -o %t
// RUN: for size in 63 64 65 127 128 129; do \
// RUN:   echo $size | decaf-llvm --interpret %s > %t.expected; \
// RUN:   echo $size | %t | cmp %t.expected -; done
float a[130][130], b[130][130], c[130][130];

// CHECK-LABEL: @product(
// CHECK: nest.entry:
// CHECK: sdiv i64 %{{.*}}, 64
// CHECK: {{^}}entry.split:
void product(int n) {
  int i, j, k;
  for (i = 0; i < n; i = i + 1) {
    for (j = 0; j < n; j = j + 1) {
      for (k = 0; k < n; k = k + 1) { c[i][j] = c[i][j] + a[i][k] * b[k][j]; }
    }
  }
}

// CHECK-LABEL: @main
void main() {
  int n, i;
  float v;
  readint n;
  for (i = 0; i < 16900; i = i + 1) {
    v = (v * 1.7 + 0.3) % 5.0;
    a[i / 130][i % 130] = v + 1.0;
    b[i % 130][i / 130] = 6.0 - v;
  }
  product(n);
  for (i = 0; i < 16900; i = i + 1) { writefloat c[i / 130][i % 130]; }
}
