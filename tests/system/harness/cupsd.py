"""A private cupsd, driven with CUPS's own commands."""
import itertools
import os
import re
import subprocess
from pathlib import Path

from .stage import SOURCE, wait_for

JOB_QUERY = """{
OPERATION Get-Job-Attributes
GROUP operation-attributes-tag
ATTR charset attributes-charset utf-8
ATTR language attributes-natural-language en
ATTR uri job-uri ipp://localhost/jobs/$job
STATUS successful-ok
}"""


class Cupsd:
    def __init__(self, stage, state, config=(), driver=True):
        """`config` holds more cupsd.conf lines. Without `driver`, nothing of ours is installed."""
        self.stage, self.state = stage, Path(state)
        self.socket = self.state / "cups.sock"
        self.env = {**os.environ, "CUPS_SERVER": str(self.socket), "LC_ALL": "C.UTF-8",
                    "HOME": str(self.state), "PATH": os.environ["PATH"] + ":/usr/sbin"}
        self.numbers = itertools.count(1)
        (self.state / "empty").mkdir(parents=True)
        (self.state / "job.test").write_text(JOB_QUERY)
        root = stage.root if driver else self.state / "empty"
        self.process = subprocess.Popen([SOURCE / "scripts/private-cupsd", root, state, *config])
        wait_for(lambda: self.socket.exists() or self.process.poll() is not None, "cupsd")
        assert self.process.poll() is None, "cupsd did not start"
        wait_for(lambda: b"is running" in subprocess.run(["lpstat", "-r"], env=self.env,
                                                         capture_output=True).stdout, "cupsd")

    def stop(self):
        self.process.terminate()
        self.process.wait(60)

    def run(self, *command, input=None):
        """Runs a CUPS command against this server and returns its output."""
        result = subprocess.run([str(word) for word in command], env=self.env, input=input,
                                capture_output=True, timeout=300)
        assert result.returncode == 0, result.stderr.decode() + result.stdout.decode()
        return result.stdout.decode()

    def add_queue(self, model, uri, *options):
        """Returns the new queue's name. A `model` of None makes a raw queue."""
        name = f"q{next(self.numbers)}"
        ppd = ["-P", self.stage.ppd(model)] if model else []
        self.run("lpadmin", "-p", name, "-E", "-v", uri, *ppd,
                 *[word for option in options for word in ("-o", option)])
        return name

    def lp(self, queue, document, *arguments):
        """Submits a path, or bytes on stdin, and returns the job's number."""
        data = document if isinstance(document, bytes) else None
        answer = self.run("lp", "-d", queue, *arguments, *[document] * (data is None), input=data)
        return int(re.search(r"-(\d+) ", answer)[1])

    def job(self, number):
        """The job's IPP attributes, as text."""
        uri = f"ipp://{str(self.socket).replace('/', '%2F')}/"
        answer = self.run("ipptool", "-tv", "-d", f"job={number}", uri, self.state / "job.test")
        return dict(re.findall(r"^\s+([\w-]+) \(.*?\) = (.*)$", answer, re.M))

    def wait_job(self, number):
        """Waits for the job to end; returns "completed", "stopped", "aborted" or "canceled"."""
        def ended():
            state = self.job(number)["job-state"]
            return state not in ("pending", "pending-held", "processing") and state
        return wait_for(ended, f"job {number}", 300).replace("processing-", "")

    def status(self, queue):
        return self.run("lpstat", "-l", "-p", queue)

    def log(self, number):
        """What cupsd logged about one job."""
        lines = (self.state / "log/error_log").read_text(errors="replace").splitlines()
        return "\n".join(line for line in lines if f"[Job {number}]" in line)

    def capture(self, model, document, *arguments, defaults=()):
        """Prints with lp on a new queue that ends in a file. Returns the printer's bytes."""
        file = self.state / f"run/printed-{next(self.numbers)}.bin"
        queue = self.add_queue(model, f"file://{file}", *defaults)
        number = self.lp(queue, document, *arguments)
        assert self.wait_job(number) == "completed", self.log(number)
        self.run("lpadmin", "-x", queue)
        return file.read_bytes()
