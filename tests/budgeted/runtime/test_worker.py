"""The process that long native calls run in."""

import operator
import os
import time

import psutil
import pytest

from budgeted.runtime import worker
from budgeted.runtime.stopping import Stopped, limited


def test_values_and_errors_come_back():
    assert worker.call(operator.mul, 10**40, 3) == 3 * 10**40
    assert worker.call(os.write, 1, b"noise") == 5
    with pytest.raises(ZeroDivisionError):
        worker.call(operator.truediv, 1, 0)
    with pytest.raises(Stopped, match="code 7"), pytest.warns(RuntimeWarning, match="code 7"):
        worker.call(os._exit, 7)


def test_a_call_that_ignores_the_clock_is_ended():
    before = set(psutil.Process().children())
    with pytest.raises(Stopped), limited(0.5):
        worker.call(time.sleep, 3600)
    assert set(psutil.Process().children()) <= before
