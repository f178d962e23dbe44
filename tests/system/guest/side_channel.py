"""Usage: side_channel.py BACKEND...

Asks a backend what a filter may ask, and prints the status and the data of each answer.
"""
import os
import socket
import subprocess
import sys

SOFT_RESET, GET_BIDI, GET_DEVICE_ID, GET_CONNECTED = 1, 3, 4, 8
BACK_CHANNEL, SIDE_CHANNEL = 3, 4


def ask(command):
    ours.sendall(bytes([command, 0, 0, 0]))
    answer = ours.recv(4096)
    return answer[1], answer[4:]


assert os.open(os.devnull, os.O_WRONLY) == BACK_CHANNEL
theirs, ours = socket.socketpair()
assert theirs.fileno() == SIDE_CHANNEL
backend = subprocess.Popen(sys.argv[1:], stdin=subprocess.PIPE,
                           pass_fds=[BACK_CHANNEL, SIDE_CHANNEL])
theirs.close()
backend.stdin.write(b"\x1b@")
backend.stdin.flush()
while ask(GET_CONNECTED)[1] != b"\1":
    continue
print([ask(command) for command in (GET_BIDI, GET_DEVICE_ID, SOFT_RESET)])
backend.stdin.close()
sys.exit(backend.wait())
