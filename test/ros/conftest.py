"""Real rclpy for every test in this folder."""

from contextlib import ExitStack

import pytest

rclpy = pytest.importorskip('rclpy')


@pytest.fixture(scope='session', autouse=True)
def ros(private_domain):
    from rlp_nav.nodes import process

    process.start_ros([])
    yield
    rclpy.shutdown()


@pytest.fixture
def make_rig(tmp_path):
    from rig import Rig

    with ExitStack() as rigs:
        yield lambda *arguments, **options: rigs.enter_context(Rig(tmp_path, *arguments, **options))
