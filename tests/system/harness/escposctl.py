"""The staged escposctl."""
import json
import os
import subprocess

from .paper import Paper

USAGE, LACKING, UNREACHABLE, STOPPED, SILENT = 2, 3, 4, 5, 6


class Escposctl:
    def __init__(self, stage, cupsd=None):
        """Without a `cupsd`, no scheduler can be reached."""
        self.stage = stage
        self.env = cupsd.env if cupsd else {**os.environ, "CUPS_SERVER": str(stage.root / "none")}

    def command(self, *arguments):
        return [word if isinstance(word, bytes) else str(word)
                for word in (self.stage.program("escposctl"), *arguments)]

    def run(self, *arguments, code=0, input=b""):
        result = subprocess.run(self.command(*arguments), env=self.env, input=input,
                                capture_output=True, timeout=120)
        assert result.returncode == code, result.stderr.decode()
        return result

    def start(self, *arguments, stdin=subprocess.DEVNULL):
        return subprocess.Popen(self.command(*arguments), env=self.env, stdin=stdin, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.PIPE)

    def json(self, *arguments, code=0, input=b""):
        return json.loads(self.run(*arguments, "--json", code=code, input=input).stdout)

    def bytes(self, model, *arguments, input=b""):
        return self.run("--model", model, "-o", "-", *arguments, input=input).stdout

    def paper(self, model, *arguments, input=b""):
        return Paper(self.stage, model, self.bytes(model, *arguments, input=input))

    def refusal(self, code, model, *arguments, input=b""):
        """The message of a verb that must fail and write nothing."""
        result = self.run("--model", model, "-o", "-", *arguments, code=code, input=input)
        assert result.stdout == b""
        return result.stderr.decode()
