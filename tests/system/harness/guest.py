"""A real kernel under qemu, with virtual USB ports, that sees the host's files."""

import itertools
import os
import shlex
import shutil
import socket
import subprocess
import time
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parent.parent / "guest"
PATIENCE = 300
PASSED_ON = ("ASAN_OPTIONS", "LSAN_OPTIONS", "UBSAN_OPTIONS")


class Command:
    """A shell script that runs in the guest."""

    def __init__(self, guest, name):
        self.guest = guest
        self.name = name

    def _read(self, suffix):
        path = self.guest.exchange / f"{self.name}.{suffix}"
        return path.read_text(errors="replace") if path.exists() else ""

    @property
    def stdout(self):
        return self._read("out")

    @property
    def stderr(self):
        return self._read("err")

    @property
    def pid(self):
        return int(self.guest.until(lambda: self._read("pid"), "a process ID"))

    @property
    def running(self):
        return not self._read("status")

    def wait(self):
        """Returns the exit status."""
        self.guest.until(lambda: not self.running, lambda: f"the end of {self}")
        return int(self._read("status"))

    def wait_for(self, words):
        """Waits until the command has written these words."""
        def written():
            running = self.running
            found = words in self.stdout + self.stderr
            assert found or running, f"no {words!r} from {self}"
            return found

        self.guest.until(written, lambda: f"{words!r} from {self}")

    def __str__(self):
        return f"{self._read('sh')}\n{self.stdout}{self.stderr}"


class Guest:
    """`exchange` is the guest's /mnt. What it sends to /dev/ttyUSB0 lands in `adapter_output`."""

    def __init__(self, directory):
        self.exchange = directory / "exchange"
        self.exchange.mkdir()
        self.exchange.chmod(0o777)
        (self.exchange / "environment").write_text("".join(
            f"export {name}={shlex.quote(os.environ[name])}\n"
            for name in PASSED_ON if name in os.environ))
        self.adapter_output = directory / "adapter"
        self._console = directory / "console"
        self._names = itertools.count()
        self._agent, theirs = socket.socketpair()
        kernel = Path(subprocess.check_output([SCRIPTS / "prepare"], text=True).strip())
        share = "security_model=none,multidevs=remap"
        with theirs:
            self._qemu = subprocess.Popen([
                "qemu-system-x86_64", "-nodefaults", "-display", "none", "-no-reboot", "-m", "1024",
                "-kernel", kernel / "vmlinuz", "-initrd", _make_initramfs(directory, kernel),
                "-append", "console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests",
                "-serial", f"file:{self._console}", "-serial", "null",
                "-virtfs", f"local,mount_tag=host,path=/,readonly=on,{share}",
                "-virtfs", f"local,mount_tag=exchange,path={self.exchange},{share}",
                "-chardev", f"socket,id=agent,fd={theirs.fileno()}",
                "-device", "virtio-serial", "-device", "virtserialport,chardev=agent",
                "-chardev", f"file,id=adapter,path={self.adapter_output}",
                "-device", "qemu-xhci", "-device", "usb-serial,chardev=adapter",
            ], stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()])

    def stop(self):
        self._qemu.kill()
        self._qemu.wait()
        self._agent.close()
        if pattern := os.environ.get("LLVM_PROFILE_FILE"):
            for profile in self.exchange.glob("*.profraw"):
                shutil.move(profile, Path(pattern).with_name(f"guest-{profile.name}"))

    def until(self, condition, what):
        """Returns the first true value of `condition`. `what`, or what it returns, names it."""
        deadline = time.monotonic() + PATIENCE
        while not (value := condition()):
            if self._qemu.poll() is not None or time.monotonic() > deadline:
                console = self._console.read_text(errors="replace")
                raise AssertionError(f"waited for {what() if callable(what) else what}\n{console}")
            time.sleep(0.02)
        return value

    def start(self, script):
        name = f"command-{next(self._names)}"
        (self.exchange / f"{name}.sh").write_text(script)
        self._agent.sendall(f"{name}\n".encode())
        return Command(self, name)

    def run(self, script):
        """Runs a script that must succeed, and returns its output."""
        command = self.start(script)
        assert command.wait() == 0, str(command)
        return command.stdout

    def await_true(self, test):
        """Waits until a shell condition holds."""
        self.run(f"until {test}; do sleep 0.05; done")


def _make_initramfs(directory, kernel):
    tree = directory / "initramfs"
    shutil.copytree(kernel / "modules", tree / "modules")
    for file in (shutil.which("busybox"), SCRIPTS / "init", SCRIPTS / "agent"):
        shutil.copy(file, tree)
    image = directory / "initramfs.cpio"
    names = "\n".join(str(path.relative_to(tree)) for path in sorted(tree.rglob("*")))
    subprocess.run(["cpio", "--quiet", "-o", "-H", "newc", "-O", image], input=names, text=True,
                   cwd=tree, check=True)
    return image
