"""Real rclpy for every test in this folder. With none, the folder is not collected."""

from contextlib import ExitStack

import pytest


@pytest.fixture(scope='session', autouse=True)
def ros(private_domain):
    import rclpy

    from rlp_nav.nodes import process

    process.start_ros([])
    yield
    rclpy.shutdown()


@pytest.fixture
def make_rig(tmp_path):
    from rig import Rig

    with ExitStack() as rigs:
        yield lambda *arguments, **options: rigs.enter_context(Rig(tmp_path, *arguments, **options))


@pytest.fixture(scope='session')
def messages_of(tmp_path_factory):
    """Gives the messages of a package that need not be installed."""
    import other_messages

    own = tmp_path_factory.getbasetemp()
    shared = own.parent if own.name.startswith('popen-') else own
    return lambda name: other_messages.load(name, shared) or pytest.skip(f'no {name}')
