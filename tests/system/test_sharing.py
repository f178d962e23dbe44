"""Many tills and one printer, and one till with two printers."""
import io
import socket

import numpy
import pytest
from harness.cupsd import Cupsd
from harness.paper import scan, trim
from harness.simulator import Simulator
from harness.stage import SAMPLES, wait_for
from PIL import Image

OPEN_TO_LOOPBACK = ["<Location />", "Order allow,deny", "Allow localhost", "</Location>"]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def ink(picture):
    return trim((numpy.asarray(Image.open(picture).convert("RGB")) == 0).all(axis=2))


def size_of_ink(picture):
    dots = ink(picture)
    return trim(dots.T).shape


@pytest.fixture(scope="module")
def office(stage, scratch):
    """A cupsd with our driver that others can reach, at its `port`."""
    port = free_port()
    server = Cupsd(stage, scratch / "office", [f"Listen 127.0.0.1:{port}", *OPEN_TO_LOOPBACK])
    server.port = port
    yield server
    server.stop()


@pytest.fixture(scope="module")
def till(stage, scratch):
    server = Cupsd(stage, scratch / "till", driver=False)
    yield server
    server.stop()


def share(office, till, printer, model):
    """Returns the name of the queue, which is the same on both servers."""
    queue = office.add_queue("generic-80", printer.uri, "printer-is-shared=true")
    till.run("lpadmin", "-p", queue, "-E", "-m", model,
             "-v", f"ipp://127.0.0.1:{office.port}/printers/{queue}")
    if model != "raw":  # cupsd makes its PPD in the background
        wait_for((till.state / f"etc/ppd/{queue}.ppd").exists, "the till's PPD")
    return queue


@pytest.mark.parametrize("model, sample", [
    ("raw", "receipt-80.pdf"),
    ("raw", "receipt-48col.txt"),
    ("everywhere", "receipt-80.pdf"),
    ("everywhere", "ticket-short.pdf"),
])
def test_a_till_without_the_driver_prints_at_full_size(office, till, tmp_path, model, sample):
    with Simulator("generic-80", tmp_path) as printer:
        queue = share(office, till, printer, model)
        for server in office, till:
            number = server.lp(queue, SAMPLES / sample)
            assert server.wait_job(number) == "completed", server.log(number)
        local, remote = printer.wait_receipts(2)
        assert size_of_ink(remote) == pytest.approx(size_of_ink(local), abs=2)
        assert scan(Image.open(remote)) == scan(Image.open(local))


def test_a_till_sees_paper_out(office, till, tmp_path):
    with Simulator("generic-80", tmp_path, fault="paper-out") as printer:
        queue = share(office, till, printer, "everywhere")
        number = till.lp(queue, SAMPLES / "receipt-80.pdf")
        wait_for(lambda: "media-empty" in till.status(queue), "paper-out at the till")
        assert till.job(number)["job-state"] == "processing"
        printer.switch("paper-out", False)
        assert till.wait_job(number) == "completed"
        assert printer.report()["receipts"] == 1


def numbered_picture(number):
    """A black bar that is 10 dots high for each of `number`."""
    file = io.BytesIO()
    Image.new("1", (200, 10 * number)).save(file, "PNG")
    return file.getvalue()


def numbers_printed(printer):
    printer.wait_idle()
    return [len(ink(picture)) / 10 for picture in printer.wait_receipts(0)]


def make_class(office, name, *printers):
    for printer in printers:
        office.run("lpadmin", "-p", office.add_queue("generic-80", printer.uri), "-c", name)
    office.run("lpadmin", "-p", name, "-E")


def test_two_printers_in_a_class_share_a_run_of_jobs(office, tmp_path):
    with Simulator("generic-80", tmp_path, paper_speed=400) as left, \
            Simulator("generic-80", tmp_path, paper_speed=400) as right:
        make_class(office, "pair", left, right)
        left.order("paper-out after 100")
        jobs = [office.lp("pair", numbered_picture(number)) for number in range(1, 13)]
        right.wait_receipts(6)
        left.wait_for("fault-on")
        left.switch("paper-out", False)
        assert [office.wait_job(job) for job in jobs] == ["completed"] * len(jobs)
        assert numbers_printed(left) and numbers_printed(right)
        assert sorted(numbers_printed(left) + numbers_printed(right)) == list(range(1, 13))


def test_a_class_passes_over_a_printer_without_paper(office, tmp_path):
    with Simulator("generic-80", tmp_path, fault="paper-out") as empty, \
            Simulator("generic-80", tmp_path) as working:
        make_class(office, "lame", empty, working)
        jobs = [office.lp("lame", numbered_picture(number)) for number in (1, 2)]
        assert [office.wait_job(job) for job in jobs] == ["completed"] * len(jobs)
        assert sorted(numbers_printed(working)) == [1, 2]
        assert empty.events("connected") and not numbers_printed(empty)
