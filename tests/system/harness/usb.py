"""Simulated USB printers and the backend, both running in a guest."""
import itertools
import json
import shlex

SYSFS = "/sys/bus/usb/devices"


class UsbPrinter:
    """`escpos-sim serve --usb`, plugged into the guest's bus `number`."""

    _names = itertools.count()

    def __init__(self, guest, number, device, model):
        self.guest = guest
        self.port = f"{number}-1"
        self._name = f"printer-{next(self._names)}"
        ids, comma, rest = device.partition(",")
        usb = shlex.quote(f"{ids},udc=dummy_udc.{number - 1}{comma}{rest}")
        self._interface = f"{SYSFS}/{self.port}:1.{int('composite' in device)}"
        self._has_driver = "vendor-class" not in device
        self._command = guest.start(f"""
            mkfifo /run/{self._name}
            exec escpos-sim serve --model {model} --usb {usb} --json --no-pictures \\
                --capture /mnt/{self._name}.bin <>/run/{self._name}""")

    @property
    def uri(self):
        self._command.wait_for('"ready"')
        return json.loads(self._command.stdout.splitlines()[0])["uri"]

    def wait_plugged(self):
        self._command.wait_for('"ready"')
        self.guest.await_true(f"[ -e {self._interface}{'/usbmisc/lp*' * self._has_driver} ]")
        return self

    def wait_unplugged(self):
        self.guest.await_true(f"[ ! -e {SYSFS}/{self.port} ]")

    def stop(self):
        self.guest.run(f"kill {self._command.pid}")
        assert self._command.wait() == 0, str(self._command)
        self.wait_unplugged()

    def order(self, line):
        """Returns once the simulator has taken the order."""
        reports = self._command.stdout.count('"report"')
        self.guest.run(f"printf '%s\\nreport\\n' '{line}' >/run/{self._name}")
        self.guest.until(lambda: self._command.stdout.count('"report"') > reports, line)

    def wait_cuts(self, count):
        self.guest.until(lambda: self._command.stdout.count('"cut"') >= count, f"{count} cuts")

    def received(self):
        return (self.guest.exchange / f"{self._name}.bin").read_bytes()

    def driver(self):
        """The driver that has the printer's interface: "usblp", "usbfs" for libusb, or ""."""
        link = self.guest.run(f"readlink {self._interface}/driver || true")
        return link.strip().rpartition("/")[2]

    def attribute(self, name):
        return self.guest.run(f"cat {SYSFS}/{self.port}/{name}").strip()

    def node(self):
        return f"/dev/bus/usb/{int(self.attribute('busnum')):03}/{int(self.attribute('devnum')):03}"
