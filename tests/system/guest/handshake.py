"""Usage: handshake.py PORT BACKEND...

Plays a printer's DSR to a backend that reads its job from standard input. In loopback mode a
UART sees its own DTR as DSR.
"""
import fcntl
import os
import struct
import subprocess
import sys
import termios
import time

TIOCM_LOOP = 0x8000
TIOCGEXCL = 0x80045440
JOB = b"\x1b@" + b"a line of text\n" * 20

port = os.open(sys.argv[1], os.O_RDWR | os.O_NONBLOCK | os.O_NOCTTY)


def set_lines(lines, up):
    fcntl.ioctl(port, termios.TIOCMBIS if up else termios.TIOCMBIC, struct.pack("i", lines))


def ask(request):
    return struct.unpack("20i", fcntl.ioctl(port, request, bytes(80)))


def bytes_sent():
    return ask(termios.TIOCGICOUNT)[5]


def wait_until(condition):
    while not condition():
        assert backend.poll() is None
        time.sleep(0.01)


set_lines(TIOCM_LOOP, True)
set_lines(termios.TIOCM_DTR, False)
start = bytes_sent()
backend = subprocess.Popen(sys.argv[2:], stdin=subprocess.PIPE, bufsize=0)
backend.stdin.write(JOB)
wait_until(lambda: bytes_sent() - start == len(JOB))
assert ask(TIOCGEXCL)[0]

set_lines(termios.TIOCM_DTR, False)
backend.stdin.write(JOB)
backend.stdin.close()
time.sleep(0.5)  # Only gives a faulty backend the time to send.
assert bytes_sent() - start == len(JOB) and backend.poll() is None

set_lines(termios.TIOCM_DTR, True)
assert backend.wait() == 0
assert bytes_sent() - start == 2 * len(JOB) and not ask(TIOCGEXCL)[0]
