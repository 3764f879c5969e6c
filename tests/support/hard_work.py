"""Stand-ins for a job's work. They are in a module of their own so that a job's process can import them."""

import os
import time


def hang(folder):
    time.sleep(600)


def die(folder):
    os._exit(1)


def fail(folder):
    raise ZeroDivisionError


def sign(name, log, folder):
    with open(log, "a") as stream:
        stream.write(name)
    return name
