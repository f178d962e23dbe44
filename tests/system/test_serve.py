"""escpos-sim serve, as a till program meets it."""
import json
import os
import select
import socket
import subprocess
import time

import pytest
from harness.paper import scan
from harness.simulator import DEADLINE, Simulator
from harness.stage import BUILD, SAMPLES, wait_for
from PIL import Image

PAPER_STATUS = b"\x10\x04\x04"
CUT = b"\x1dVB\x00"


def band(rows):
    return b"\x1dv0\x00\x08\x00" + rows.to_bytes(2, "little") + b"\xff" * 8 * rows


def black_rows(picture):
    image = Image.open(picture).convert("RGB")
    return sum(image.getpixel((0, y)) == (0, 0, 0) for y in range(image.height))


def ask(host, query=PAPER_STATUS):
    host.sendall(query)
    return host.recv(16)


def serve(*arguments, orders="quit\n"):
    return subprocess.run([BUILD / "escpos-sim", "serve", *arguments], input=orders, text=True,
                          capture_output=True, timeout=DEADLINE)


def test_a_library_s_receipt_comes_out_as_a_picture_that_scans(tmp_path):
    job = (SAMPLES / "raw-receiptline.bin").read_bytes()
    with Simulator("generic-80", tmp_path) as printer:
        assert printer.address[0] == "127.0.0.1"
        with printer.connect() as host:
            host.sendall(job)
            picture = printer.wait_receipts(1)[0]
            printer.wait_until(lambda report: report["received"] == len(job))
        assert any(code.startswith("400638133393") for code in scan(Image.open(picture)))
        assert len(json.loads(picture.with_suffix(".json").read_text())["cuts"]) == 1
        assert printer.received() == job
        assert printer.errors() == []


def test_a_printer_without_a_cutter_gives_a_picture_a_receipt(tmp_path):
    with Simulator("generic-58", tmp_path) as printer:
        with printer.connect() as host:
            host.sendall(b"\x1b@" + band(10) + b"\x1bd\x06\x1b@" + band(20))
        assert [black_rows(picture) for picture in printer.wait_receipts(2)] == [10, 20]


def test_printing_waits_for_paper_and_events_are_timed(tmp_path):
    with Simulator("generic-80", tmp_path, paper_speed=1000) as printer, printer.connect() as host:
        printer.order("paper-out after 100")
        start = time.monotonic()
        assert ask(host, band(80) + CUT + PAPER_STATUS) == b"\x72"
        assert printer.report()["receipts"] == 0
        printer.switch("paper-out", False)
        assert black_rows(printer.wait_receipts(1)[0]) == 80
        times = [printer.events(name)[0]["time"]
                 for name in ("first-dot", "fault-off", "last-dot", "cut")]
        assert [start, *times] == sorted([start, *times])


@pytest.mark.parametrize("fault", ["link-down", "power-off"])
def test_an_unreachable_printer_resets_and_refuses(tmp_path, fault):
    with Simulator("generic-80", tmp_path) as printer:
        with printer.connect() as host:
            assert ask(host) == b"\x12"
            printer.switch(fault)
            with pytest.raises(ConnectionResetError):
                host.recv(1)
        with pytest.raises(ConnectionRefusedError):
            printer.connect()
        printer.switch(fault, False)
        with printer.connect() as host:
            assert ask(host) == b"\x12"


def test_a_second_host_waits_its_turn(tmp_path):
    with Simulator("generic-80", tmp_path) as printer:
        with printer.connect() as first, printer.connect() as second:
            second.sendall(band(20) + CUT)
            first.sendall(band(10) + CUT)
        assert [black_rows(picture) for picture in printer.wait_receipts(2)] == [10, 20]


def test_a_second_host_can_be_refused(tmp_path):
    with Simulator("generic-80", tmp_path, refuse_when_busy=True) as printer:
        with printer.connect() as first:
            assert ask(first) == b"\x12"
            with pytest.raises(ConnectionRefusedError):
                printer.connect()
        printer.wait_idle()
        printer.report()
        printer.connect().close()


def test_ipv6(tmp_path):
    with Simulator("generic-80", tmp_path, listen="[::1]:0") as printer, printer.connect() as host:
        assert host.family == socket.AF_INET6 and ask(host) == b"\x12"


def test_a_pty_serves_one_host_after_another(tmp_path):
    with Simulator("dp-eh48f", tmp_path, pty=True, baud=115200) as printer:
        for count in (1, 2):
            line = os.open(printer.device, os.O_RDWR | os.O_NOCTTY)
            os.write(line, band(10 * count) + b"\x1dr\x01")
            assert select.select([line], [], [], DEADLINE)[0] and os.read(line, 8) == b"\x00"
            os.close(line)
            assert black_rows(printer.wait_receipts(count)[-1]) == 10 * count


def test_a_command_that_the_model_lacks_is_logged(tmp_path):
    with Simulator("sp-t58", tmp_path) as printer, printer.connect() as host:
        host.sendall(band(1))
        assert "GS v" in printer.wait_for("error")[0]["message"]


def test_it_ends_after_its_receipts_and_keeps_older_pictures(tmp_path):
    (tmp_path / "receipt-0001.png").write_text("older")
    command = [BUILD / "escpos-sim", "serve", "--listen=0", "--receipts=1", "-o", tmp_path]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        port = int(process.stdout.readline().rsplit(b":", 1)[1])
        with socket.create_connection(("127.0.0.1", port)) as host:
            host.sendall(band(5) + CUT)
        wait_for(lambda: process.poll() is not None, "the end")
    assert process.returncode == 0
    assert (tmp_path / "receipt-0001.png").read_text() == "older"
    assert black_rows(tmp_path / "receipt-0002.png") == 5


def test_a_bad_order_is_refused_and_the_next_is_followed():
    result = serve("--listen=0", "--no-pictures", "--fault=mute",
                   orders="paper-gone\noverheat for ever\npower-cycle\r\nquit")
    assert [line.split(None, 1)[1] for line in result.stdout.splitlines()][1:5] == [
        "fault-on mute", 'refused "paper-gone" is no fault or order; --help lists them',
        "refused for takes a number from 0 to 2147483647", "fault-on power-off"]


@pytest.mark.parametrize("argument, cause", [
    ("--model=none", 'no model "none"'),
    ("--listen=70000", "port from 0 to 65535"),
    ("--buffer=-1", "--buffer takes a number"),
    ("--flow=sideways", "--flow cannot be"),
    ("--fault=mute off for 3", "goes off at once"),
    ("--capture=/dev/null/bytes", "Not a directory"),
    ("--output=/dev/null/pictures", "Not a directory"),
    ("--pty", "exclude each other"),
    ("--colour", "no option --colour"),
])
def test_bad_options_name_their_cause(argument, cause):
    result = serve("--listen=0", "--no-pictures", argument)
    assert result.returncode == 2 and cause in result.stderr
