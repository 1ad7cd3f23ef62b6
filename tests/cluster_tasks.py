"""Tasks for the tests of clusters. Workers import them by name."""

import os
import time
from threading import Event

import cubictour as ct

BEGUN, ENDED = Event(), Event()


def square(number, run):
    if number < 0:
        raise ct.InputError("The number is negative.")
    return number**2, run.memory


def run_until_stopped(_, run):
    BEGUN.set()
    while not run.stopped:
        time.sleep(0.01)
    ENDED.set()


def die(_, run):
    os._exit(1)
