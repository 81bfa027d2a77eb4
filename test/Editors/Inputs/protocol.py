"""Talks to decaf-lsp as an editor would."""

import unittest
from pathlib import Path

from benchmarking.lsp import Client

PROGRAM = """class Program {
  int total, a[10];
  int add(int n) {
    for n2 = 0, n { boolean total; total = true; }
    return total + n;
  }
  void main() {
    int here;
    here = add(a[
  }
  void later() { }
}
"""


def place(line, character):
    return {"line": line, "character": character}


def start(located):
    return tuple(located["range"]["start"][key] for key in ("line", "character"))


class Protocol(unittest.TestCase):
    def setUp(self):
        self.client = Client("decaf-lsp")
        self.client.request("initialize", {"capabilities": {}})
        self.path = Path("a b.dcf").resolve()

    def tearDown(self):
        self.assertEqual(self.client.stop(), 0)

    def ask(self, method, line=0, character=0, path=None, **more):
        return self.client.request("textDocument/" + method, {
            "textDocument": {"uri": (path or self.path).as_uri()},
            "position": place(line, character), **more})["result"]

    def errors(self, path=None):
        self.ask("hover")
        return self.client.diagnostics[(path or self.path).as_uri()]

    def test_quick_fix_in_utf16(self):
        self.client.open(self.path, "void main() {\r\n  /* é😀 */ If (true) { }\r\n}\r\n")
        [error] = self.errors()
        where = {"start": place(1, 12), "end": place(1, 14)}
        self.assertEqual((error["code"], error["range"]), ("E0101", where))
        [action] = self.ask("codeAction", range=where, context={"diagnostics": []})
        self.assertTrue(action["isPreferred"])
        [edit] = action["edit"]["changes"][self.path.as_uri()]
        self.client.change(self.path, range=edit["range"], text=edit["newText"])
        self.assertEqual(self.errors(), [])

    def test_names_in_a_file_with_errors(self):
        self.client.open(self.path, PROGRAM)
        self.assertEqual(len(self.errors()), 1)
        self.assertEqual(list(map(start, self.ask("definition", 4, 12))), [(1, 6)])
        self.assertEqual(list(map(start, self.ask("definition", 3, 35))), [(3, 28)])
        self.assertEqual(self.ask("definition", 4, 5), [])
        for declaration, uses in ((True, [(1, 6), (4, 11)]), (False, [(4, 11)])):
            found = self.ask("references", 1, 6, context={"includeDeclaration": declaration})
            self.assertEqual(list(map(start, found)), uses)
        self.assertIn("int add(int n)", self.ask("hover", 8, 12)["contents"]["value"])
        self.assertIn("int a[10]", self.ask("hover", 8, 15)["contents"]["value"])
        self.assertEqual({item["label"] for item in self.ask("completion", 8, 17)["items"]},
                         {"here", "main", "add", "a", "total"})
        self.assertEqual([(s["name"], [c["name"] for c in s.get("children", [])])
                          for s in self.ask("documentSymbol")],
                         [("total", []), ("a", []), ("add", ["n", "n2", "total"]),
                          ("main", ["here"]), ("later", [])])

    def test_completion_before_the_brace_is_typed(self):
        self.client.open(self.path, "void main() {\n  int x;\n  \n")
        self.assertEqual({item["label"] for item in self.ask("completion", 2, 2)["items"]},
                         {"x", "main"})

    def test_edition(self):
        text = "int a = 1;\nvoid main() { }\n"
        self.client.open(self.path, text)
        self.assertIn("--lang=mit2024", self.errors()[0]["message"])
        wrong = self.client.request("initialize", {"initializationOptions": {"lang": "mit24"}})
        self.assertIn("mit2024", wrong["error"]["message"])
        self.client.request("initialize", {"initializationOptions": {"lang": "mit2024"}})
        self.client.change(self.path, text=text)
        self.assertEqual(self.errors(), [])

    def test_included_file(self):
        main, part = Path("main.L").resolve(), Path("part.L").resolve()
        part.write_text("int one() {\n  return 1\n}\n")
        self.client.open(main, '#include "part.L"\nvoid main() { writeint one(); }\n')
        self.assertEqual(list(map(start, self.errors(part))), [(1, 10)])
        self.assertIn("part.L:2: expected ';'", self.errors(main)[0]["message"])
        self.assertEqual(self.ask("definition", 1, 24, main)[0]["uri"], part.as_uri())
        # Its unsaved text counts, and it needs no 'main' of its own.
        self.client.open(part, "int one() { return 1; }\n")
        self.assertEqual(self.errors(main) + self.errors(part), [])
        uses = self.ask("references", 0, 4, part, context={"includeDeclaration": False})
        self.assertEqual([use["uri"] for use in uses], [main.as_uri()])
        for path, left in ((part, 1), (main, 0)):
            self.client.notify("textDocument/didClose", {"textDocument": {"uri": path.as_uri()}})
            self.assertEqual(len(self.errors(part)), left)

    def test_every_included_file_is_watched(self):
        main = Path("many.L").resolve()
        parts = [Path(f"part{n}.L").resolve() for n in range(100)]
        for n, part in enumerate(parts):
            part.write_text(f"int x{n};\n")
        includes = "".join(f'#include "{part.name}"\n' for part in parts)
        self.client.open(main, includes + "void main() { }\n")
        for n, part in enumerate(parts):
            self.client.open(part, f"int x{n}\n")
            self.assertIn(f"{part.name}:1: expected ';'", self.errors(main)[0]["message"])
            self.client.change(part, text=f"int x{n};\n")
            self.assertEqual(self.errors(main), [])

    def test_malformed_messages(self):
        for body, code in ((b"{", -32700), (b"", -32700), (b"\xff", -32700), (b"[]", -32600),
                           (b"[" * 100000, -32700), (b'{"id": 1}', -32600),
                           (b'{"id": 1, "method": "no/such"}', -32601),
                           (b'{"id": 1, "method": "textDocument/hover"}', -32602)):
            self.client.send(body)
            self.assertEqual(self.client.receive()["error"]["code"], code, body[:50])
        for data in (b"noise\r\n\r\n", b"Content-Length: -1\r\n\r\n{}",
                     b"Content-Length: 99999999999999\r\n\r\n{}",
                     b'Content-Length: 2\r\n\r\n{"id": 0}'):
            self.client.write(data)
            self.assertIsNone(self.ask("hover"))
        self.client.notify("textDocument/didOpen", {"textDocument": 3})
        self.client.change(self.path, text="not open")
        self.client.open(self.path, "void main() { }")
        self.client.change(self.path, range={"start": place(9, 9), "end": place(-1, -1)},
                           text="\0")
        self.assertEqual(self.errors()[0]["code"], "E0001")
        self.assertEqual(self.ask("completion", -5, 1000)["items"], [])


unittest.main()
