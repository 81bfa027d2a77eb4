"""costly.py SHAPE: writes a Sharif program of a shape that is costly to optimize."""

import sys


def each(text, count):
    return "\n".join(text.format(n=n, next=n + 1) for n in range(count))


def variables(count):
    return each("int k{n}; readint k{n};", count)


def nest(depth):
    return "while (k < n) {" * depth + "k = k + 1;" + "}" * depth


LOOP = "for (i = 0; i < n; i = i + 1)"
SHAPES = {
    "many": ("", each("readint k; " + LOOP + " {{ if (i >= k) {{ a[i] = a[i - k]; }} }}", 90)),
    "deep": ("", each("int k{n};", 17)
             + each("for (k{next} = k{n}; k{next} < n; k{next} = k{next} + 1) {{", 16)
             + "a[" + each("k{next} +", 16) + "0] = n;" + "}" * 16),
    "inlined": ("void f0(int p, int s, int n) { a[s] = n; }"
                + each("void f{next}(int p, int s, int n) {{ int i;"
                       " for (i = p; i < n; i = i + 1) {{ f{n}(i, s + i, n); }} }}", 16),
                "f16(0, 0, n);"),
    "guards": ("", variables(120) + LOOP + "{"
               + each("if (i + k{n} < n) {{ a[i + k{n}] = i;", 120) + "}" * 121),
    "carries": ("", variables(41) + "boolean c, x, y; c = n > 0;"
                + each("x = k{n} > 0; y = k{next} > 1; c = (x && c) || (y && (c || k > {n}));", 40)
                + LOOP + "{ if (c) { a[i + 1] = i; } }"),
    "cases": ("", LOOP + "{" + each("if (k == {n}) {{ a[i + 1] = a[k] + {n}; }} else {{", 1500)
              + "}" * 1501),
    "variables": ("", variables(1000) + each("if (k{n} > n) {{ a[k{n}] = k{next}; }}", 999)),
    "deeper": ("", nest(70)),
    "deepest": ("", nest(1001)),
}
functions, body = SHAPES[sys.argv[1]]
print("int a[1000];", functions, "void main() { int i, k, n; readint n; readint k;", body,
      "writeint a[n]; writechar '\\n'; }", sep="\n")
