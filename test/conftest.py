"""Keeps DDS on localhost in a domain of its own, and lets CI refuse skipped tests."""

import gc
import importlib.util
import logging
import os

import pytest

from rlp_nav.settings import bringup

# What needs each optional package. A skip while collecting would, under ROS's launch_testing
# plugin, skip the whole run.
NEEDS = {'rclpy': 'ros', 'rosbags': 'bag_audit', 'z3': 'verification/*lemmas.py'}
NEEDS |= {'hypothesis': 'verification/test_call_sequences.py'}
MISSING = [package for package in NEEDS if importlib.util.find_spec(package) is None]
collect_ignore_glob = [NEEDS[package] for package in MISSING]
collect_ignore_glob += ['verification/symbolic.py'] * ('z3' in MISSING)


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


def pytest_collection_finish():
    gc.freeze()  # or every collection would look through all that the tests have imported


def pytest_report_header():
    return [f'not run, for want of {package}: {NEEDS[package]}' for package in MISSING]


def pytest_sessionfinish(session):
    if hasattr(session.config, 'workerinput') or session.config.option.collectonly:
        return  # a worker's parent counts for it
    counts = session.config.pluginmanager.get_plugin('terminalreporter').stats
    problem = ''
    if not (counts.get('passed') or counts.get('failed')):
        problem = 'No test ran, which colcon would take for a pass.'
    elif (counts.get('skipped') or MISSING) and os.environ.get('RLP_NAV_NO_SKIPS'):
        problem = 'RLP_NAV_NO_SKIPS is set, so a test that is left out is a failure.'
    if problem:
        print(f'\n{problem}')
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
