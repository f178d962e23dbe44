"""Network and serial URIs, through lp."""
import pytest
from harness.paper import Paper
from harness.simulator import Simulator
from harness.stage import SAMPLES

MODEL = "generic-80"
RECEIPT = SAMPLES / "receipt-80.pdf"


def assert_printed(cupsd, stage, job, printer):
    assert cupsd.wait_job(job) == "completed", cupsd.log(job)
    printer.wait_receipts(1)
    paper = Paper(stage, MODEL, printer.received())
    assert len(paper.codes()) == 2 and len(paper.cuts) == 1 and paper.report["errors"] == []
    assert printer.report()["overflowed"] == 0


@pytest.mark.parametrize("listen, uri", [
    ("[::1]:0", "escpos://[::1]:{}"),
    ("127.0.0.1:0", "escpos://localhost:{}/?status=off&timeout=60"),
])
def test_prints_to_an_ipv6_address_and_to_a_name(cupsd, stage, tmp_path, listen, uri):
    with Simulator(MODEL, tmp_path, listen=listen) as printer:
        queue = cupsd.add_queue(MODEL, uri.format(printer.address[1]))
        assert_printed(cupsd, stage, cupsd.lp(queue, RECEIPT), printer)


@pytest.mark.parametrize("flow", ["hard", "none"])
def test_prints_on_a_serial_port_by_a_lasting_name(cupsd, stage, tmp_path, flow):
    with Simulator(MODEL, tmp_path, pty=True, baud=1228800, flow=flow) as printer:
        (tmp_path / "till 1").symlink_to(printer.device)
        queue = cupsd.add_queue(MODEL, f"escpos:{tmp_path}/till%201?baud=1228800+flow={flow}")
        assert_printed(cupsd, stage, cupsd.lp(queue, RECEIPT), printer)


def test_lpinfo_offers_the_network_type(cupsd):
    assert "network escpos\n" in cupsd.run("lpinfo", "--include-schemes", "escpos", "-v")


@pytest.mark.parametrize("uri", [
    "escpos://[::1]:9100/?timeout=5",
    "escpos://[fe80::7%25lo]",
    "escpos:/usb/0416:5011?serial=A%2B1&port=1-2.3",
])
def test_lpadmin_takes_the_documented_forms(cupsd, uri):
    queue = cupsd.add_queue(None, uri)
    assert cupsd.run("lpstat", "-v", queue).split()[-1] == uri
