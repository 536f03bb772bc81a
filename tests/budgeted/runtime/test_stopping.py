"""Ctrl-C reaches every limit that is running."""

import signal

import pytest

from budgeted.runtime.stopping import Stopped, checkpoint, limited


def test_ctrl_c_stops_nested_limits_and_no_later_one():
    with limited(None) as outer:
        with limited(None) as middle, pytest.raises(Stopped), limited(None):
            signal.raise_signal(signal.SIGINT)
            checkpoint()
        assert outer.interrupted and middle.interrupted
        with pytest.raises(Stopped), limited(None):
            checkpoint()
    with limited(None) as later:
        assert not later.interrupted
