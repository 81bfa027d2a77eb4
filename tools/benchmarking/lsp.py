"""A small client of decaf-lsp, for the benchmark and the tests."""

import json
import subprocess
from pathlib import Path
from typing import Any


class Client:
    def __init__(self, server: Path | str) -> None:
        self.process = subprocess.Popen([server], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.count = 0
        # The latest diagnostics, by address.
        self.diagnostics: dict[str, list[Any]] = {}

    def write(self, data: bytes) -> None:
        self.input.write(data)
        self.input.flush()

    def send(self, body: bytes) -> None:
        self.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def receive(self) -> Any:
        length = int(self.output.readline().split(b":")[1])
        self.output.readline()
        message = json.loads(self.output.read(length))
        if message.get("method") == "textDocument/publishDiagnostics":
            self.diagnostics[message["params"]["uri"]] = message["params"]["diagnostics"]
        return message

    def notify(self, method: str, params: Any, **more: Any) -> None:
        self.send(json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more},
                             ensure_ascii=False).encode())

    def request(self, method: str, params: Any) -> Any:
        """Returns the whole reply."""
        self.count += 1
        self.notify(method, params, id=self.count)
        while (message := self.receive()).get("id") != self.count:
            pass
        return message

    def open(self, path: Path, text: str) -> None:
        self.notify("textDocument/didOpen", {"textDocument": {
            "uri": path.as_uri(), "languageId": "decaf", "version": 0, "text": text}})

    def change(self, path: Path, **change: Any) -> None:
        self.count += 1
        self.notify("textDocument/didChange", {
            "textDocument": {"uri": path.as_uri(), "version": self.count},
            "contentChanges": [change]})

    def stop(self) -> int:
        self.request("shutdown", None)
        self.notify("exit", None)
        self.process.communicate()
        return self.process.returncode
