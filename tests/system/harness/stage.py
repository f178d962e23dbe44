"""The build under test, installed in a scratch tree, and its programs run by hand."""
import os
import subprocess
import time
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[3]
SAMPLES = SOURCE / "tests/samples"
BUILD = Path(os.environ.get("BUILD_DIR", SOURCE / "build")).resolve()


def wait_for(condition, what, seconds=90):
    """Returns the first true value of condition(). The deadline only ends a hang."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)
    return value


class Stage:
    def __init__(self, root, build=BUILD):
        self.root = Path(root)
        subprocess.run([SOURCE / "scripts/stage", build, root], check=True)
        self.backend = self.root / "usr/lib/cups/backend/escpos"
        self.ppds = self.root / "usr/share/ppd/escpos"

    def program(self, name):
        return self.root / "usr/bin" / name

    def filter(self, name):
        return self.root / "usr/lib/cups/filter" / name

    def ppd(self, model):
        return self.ppds / f"{model}.ppd"

    def run_filter(self, name, model, job, options="", copies=1, env=None):
        """Runs a filter as cupsd would. `job` is a path, or bytes for stdin."""
        command = [self.filter(name), "1", "user", "title", str(copies), options]
        from_file = not isinstance(job, bytes)
        return subprocess.run(command + [job] * from_file, input=b"" if from_file else job,
                              env={**os.environ, "PPD": str(self.ppd(model)), **(env or {})},
                              capture_output=True, timeout=300)
