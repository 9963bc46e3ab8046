"""Keeps DDS on localhost in a domain of its own, and lets CI refuse skipped tests."""

import logging
import os

import pytest

from rlp_nav.settings import bringup

collect_ignore = ['bag_audit/bags.py']  # it imports rosbags, without which its tests skip


@pytest.fixture(scope='session', autouse=True)
def private_domain(tmp_path_factory):
    with bringup.private_domain() as environment:
        os.environ.update(environment, ROS_LOG_DIR=str(tmp_path_factory.mktemp('ros_log')))
        yield


@pytest.fixture(autouse=True)
def internal_errors():
    """The evader survives an internal error, but no test does unless it clears this list."""
    errors, handler = [], logging.Handler()
    handler.emit = lambda record: errors.append(handler.format(record))
    logging.getLogger('rlp_nav').addHandler(handler)
    yield errors
    logging.getLogger('rlp_nav').removeHandler(handler)
    assert not errors, errors[0]


def pytest_sessionfinish(session):
    if hasattr(session.config, 'workerinput'):  # one of several processes, whose parent counts
        return
    skipped = session.config.pluginmanager.get_plugin('terminalreporter').stats.get('skipped')
    if skipped and os.environ.get('RLP_NAV_NO_SKIPS'):
        print('\nRLP_NAV_NO_SKIPS is set, so a skipped test is a failure.')
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
