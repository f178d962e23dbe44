"""The backend under a real cupsd: what lpstat shows, and what ends up on the paper."""
import re

import numpy
import pytest
from harness.paper import scan, trim
from harness.raster import raster
from harness.simulator import Simulator
from harness.stage import SAMPLES, wait_for
from PIL import Image

KEEPERS = ["generic-80", "tm-t20ii", "sp-t58", "srp-275", "srp-275-star"]
DROPPERS = ["dp-eh48f", "dp-q808b"]
LINKS = {"tcp": {}, "pty": {"pty": True, "baud": 921600}}
DRAWER = ["-o", "CashDrawer=Drawer1After"]


def receipt(rows=96, seed=0):
    dots = numpy.random.default_rng(seed).random((rows, 96)) < 0.5
    return raster(dots.repeat(4, axis=1))


def ink(picture):
    return trim((numpy.asarray(Image.open(picture).convert("RGB")) == 0).all(axis=2))


def papers(printer):
    printer.wait_idle()
    return [ink(event["file"]) for event in printer.events("receipt")]


def alerts(cupsd, queue):
    return set(re.search(r"Alerts: (.*)", cupsd.status(queue))[1].split()) - {"none"}


def wait_shown(cupsd, queue, reason, message):
    wait_for(lambda: reason in alerts(cupsd, queue) and message in cupsd.status(queue), reason)
    assert "enabled since" in cupsd.status(queue)


def print_whole(cupsd, queue, document, *arguments):
    job = cupsd.lp(queue, document, *arguments)
    assert cupsd.wait_job(job) == "completed", cupsd.log(job)
    return job


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("model", KEEPERS + DROPPERS)
def test_a_receipt_survives_the_end_of_the_paper(cupsd, tmp_path, model, link):
    with Simulator(model, tmp_path, **LINKS[link]) as printer:
        queue = cupsd.add_queue(model, printer.uri, "Transfer=Smooth")
        first = print_whole(cupsd, queue, receipt())
        assert "has confirmed" in cupsd.log(first)

        printer.order(f"paper-out after {printer.report()['received'] // 2}")
        job = cupsd.lp(queue, receipt())
        wait_shown(cupsd, queue, "media-empty", "The printer is out of paper.")
        assert cupsd.job(job)["job-state"] == "processing"
        printer.switch("paper-out", False)
        assert cupsd.wait_job(job) == "completed"

        assert alerts(cupsd, queue) == set() and "paper" not in cupsd.status(queue)
        good, *fragments, again = papers(printer)
        assert numpy.array_equal(again, good)
        assert len(fragments) <= (model in DROPPERS)
        assert printer.errors() == []


@pytest.mark.parametrize("fault, reason, message", [
    ("paper-out", "media-empty", "out of paper"),
    ("cover-open", "cover-open", "cover is open"),
    ("cutter-jam", "separation-cutter-jam", "cutter is jammed"),
    ("overheat", "subunit-over-temperature", "too hot"),
    ("power-off", "connecting-to-device", "Cannot connect to 127.0.0.1"),
])
def test_a_job_waits_for_a_fault_to_clear(cupsd, tmp_path, fault, reason, message):
    with Simulator("generic-80", tmp_path) as printer:
        queue = cupsd.add_queue("generic-80", printer.uri)
        printer.switch(fault)
        job = cupsd.lp(queue, receipt())
        wait_shown(cupsd, queue, reason, message)
        assert printer.report()["receipts"] == 0
        printer.switch(fault, False)
        assert cupsd.wait_job(job) == "completed"
        assert alerts(cupsd, queue) == set()
        assert len(papers(printer)) == 1


def test_the_message_is_in_the_jobs_language(cupsd, tmp_path, monkeypatch):
    with Simulator("generic-80", tmp_path) as printer:
        queue = cupsd.add_queue("generic-80", printer.uri)
        printer.switch("paper-out")
        with monkeypatch.context() as patch:
            patch.setitem(cupsd.env, "LC_ALL", "es_ES.UTF-8")
            cupsd.run("lp", "-s", "-d", queue, input=receipt())
        wait_shown(cupsd, queue, "media-empty", "papel")
        cupsd.run("cancel", "-a", queue)


@pytest.mark.parametrize("silent", [False, True])
def test_a_reason_stays_until_a_later_job_finds_it_gone(cupsd, tmp_path, silent):
    with Simulator("generic-80", tmp_path) as printer:
        queue = cupsd.add_queue("generic-80", printer.uri)
        printer.switch("paper-low")
        print_whole(cupsd, queue, receipt())
        assert alerts(cupsd, queue) == {"media-low-warning"}
        printer.switch("paper-low", False)
        printer.switch("mute", silent)
        print_whole(cupsd, queue, receipt())
        assert alerts(cupsd, queue) == set()
        assert len(papers(printer)) == 2


@pytest.mark.parametrize("link, fault", [("tcp", "link-down"), ("tcp", "power-off"),
                                         ("pty", "power-off")])
def test_an_interrupted_receipt_is_printed_again_with_one_pulse(cupsd, tmp_path, link, fault):
    with Simulator("generic-80", tmp_path, **LINKS[link]) as printer:
        queue = cupsd.add_queue("generic-80", printer.uri)
        print_whole(cupsd, queue, receipt())
        printer.order(f"{fault} after {printer.report()['received'] // 2}")
        job = cupsd.lp(queue, receipt(), "-o", "CashDrawer=Drawer1Before")
        wait_for(lambda: re.search("Cannot connect|to answer", cupsd.status(queue)), "the loss")
        printer.switch(fault, False)
        assert cupsd.wait_job(job) == "completed"
        good, *_, again = papers(printer)
        assert numpy.array_equal(again, good)
        assert printer.report()["pulses"] == 1


def test_a_job_that_cupsd_runs_again_does_not_open_the_drawer_again(cupsd, tmp_path):
    with Simulator("generic-80", tmp_path) as printer:
        queue = cupsd.add_queue("generic-80", printer.uri)
        printer.order("paper-out after 2000")
        job = cupsd.lp(queue, receipt(), "-o", "CashDrawer=Drawer1Before")
        wait_shown(cupsd, queue, "media-empty", "out of paper")
        cupsd.run("cupsdisable", queue)
        printer.wait_for("disconnected")
        printer.switch("paper-out", False)
        cupsd.run("cupsenable", queue)
        assert cupsd.wait_job(job) == "completed"
        assert len(printer.events("connected")) > 1
        printed = papers(printer)
        assert len(printed[-1]) == 96

        cupsd.run("lp", "-i", job, "-H", "restart")
        printer.wait_receipts(len(printed) + 1)
        assert printer.report()["pulses"] == 1


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("stalled", [False, True])
def test_the_job_after_a_cancelled_one_prints_clean(cupsd, tmp_path, link, stalled):
    with Simulator("generic-80", tmp_path, paper_speed=200, **LINKS[link]) as printer:
        queue = cupsd.add_queue("generic-80", printer.uri)
        if stalled:
            printer.order("paper-out after 5000")
        job = cupsd.lp(queue, receipt(100000), *DRAWER)
        if stalled:
            wait_shown(cupsd, queue, "media-empty", "out of paper")
        else:
            printer.wait_until(lambda report: report["received"] > 20000)
        cupsd.run("cancel", job)
        wait_for(lambda: "is idle" in cupsd.status(queue), "the backend's exit")

        printer.switch("paper-out", False)
        print_whole(cupsd, queue, receipt())
        # An idle printer shows its uncut paper, so the fragment can span two pictures.
        *fragment, whole = papers(printer)
        assert 0 < sum(map(len, fragment)) < 50000 and len(whole) == 96
        assert printer.errors() == []
        assert printer.report()["pulses"] == 0


def test_a_failed_filter_leaves_the_printer_clean_and_the_queue_running(cupsd, tmp_path):
    with Simulator("generic-80", tmp_path) as printer:
        queue = cupsd.add_queue("generic-80", printer.uri)
        job = cupsd.lp(queue, receipt(2000)[:-20000], *DRAWER)
        assert cupsd.wait_job(job) == "stopped"
        cupsd.run("cancel", job)
        print_whole(cupsd, queue, receipt())
        assert len(papers(printer)[-1]) == 96
        assert printer.report()["pulses"] == 0 and printer.errors() == []


def test_a_busy_printer_is_tried_again(cupsd, tmp_path):
    with Simulator("generic-80", tmp_path, refuse_when_busy=True) as printer:
        queue = cupsd.add_queue("generic-80", printer.uri)
        with printer.connect():
            printer.wait_for("connected")
            job = cupsd.lp(queue, receipt())
            wait_for(lambda: "connecting-to-device" in alerts(cupsd, queue), "a refusal")
        assert cupsd.wait_job(job) == "completed"
        assert len(papers(printer)) == 1


@pytest.mark.parametrize("model", ["generic-80", None])
@pytest.mark.parametrize("sample", ["raw-encoder.bin", "raw-receiptline.bin"])
def test_raw_files_are_copied_and_confirmed(cupsd, tmp_path, model, sample):
    with Simulator("generic-80", tmp_path) as printer:
        queue = cupsd.add_queue(model, printer.uri)
        job = print_whole(cupsd, queue, SAMPLES / sample, "-n", "2", "-o", "raw")
        assert "has confirmed" in cupsd.log(job)
        assert len(printer.wait_for("cut", 2)) == 2
        assert all(scan(Image.open(picture)) for picture in printer.wait_receipts(2)[:2])
        assert printer.errors() == []


@pytest.mark.parametrize("model", ["srp-275", "srp-275-star", "dp-q808b"])
def test_a_raw_queue_finds_the_dialect(cupsd, tmp_path, model):
    with Simulator(model, tmp_path) as printer:
        queue = cupsd.add_queue(None, printer.uri)
        printer.switch("paper-out")
        job = cupsd.lp(queue, b"\x1f-M\1\2" * (model == "dp-q808b") + b"\x1b@raw\n")
        wait_shown(cupsd, queue, "media-empty", "out of paper")
        printer.switch("paper-out", False)
        assert cupsd.wait_job(job) == "completed"
        assert "has confirmed" in cupsd.log(job)


def test_status_off_sends_the_job_and_nothing_else(cupsd, tmp_path):
    data = bytes(range(256)) * 40
    with Simulator("generic-80", tmp_path) as printer:
        print_whole(cupsd, cupsd.add_queue("generic-80", printer.uri + "/?status=off"), data,
                    "-o", "raw")
        printer.wait_idle()
        assert printer.received() == data


def test_a_small_buffer_without_flow_control_never_overflows(cupsd, tmp_path):
    """A silent printer is paced by time alone, which the unit tests check on a virtual clock."""
    with Simulator("generic-80", tmp_path, pty=True, baud=921600, flow="none", buffer=1280,
                   paper_speed=50, status="in-turn") as printer:
        print_whole(cupsd, cupsd.add_queue("generic-80", printer.uri), receipt(240))
        assert [len(paper) for paper in papers(printer)] == [240]
        assert printer.report()["overflowed"] == 0


def test_a_uri_that_cannot_work_stops_the_queue_and_keeps_the_job(cupsd):
    queue = cupsd.add_queue("generic-80", "escpos://127.0.0.1/?status=sometimes")
    job = cupsd.lp(queue, receipt())
    wait_for(lambda: "disabled" in cupsd.status(queue), "the queue to stop")
    assert "sometimes" in cupsd.status(queue)
    assert cupsd.job(job)["job-state"] == "pending"
