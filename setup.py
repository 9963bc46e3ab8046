from glob import glob

from setuptools import find_packages, setup

SHARE = 'share/rlp_nav'
NODES = ('evader_node', 'pursuer_sim_node', 'vehicle_sim_node', 'watchdog_node')
MESSAGES = (
    'diagnostic-msgs',
    'geometry-msgs',
    'nav-msgs',
    'sensor-msgs',
    'std-srvs',
    'visualization-msgs',
)

setup(
    name='rlp_nav',
    version='0.4.0',
    description='Safe navigation past range-limited pursuers, for ROS 2 and plain Python.',
    license='Apache-2.0',
    python_requires='>=3.10',
    packages=find_packages(include=['rlp_nav', 'rlp_nav.*']),
    package_data={'rlp_nav': ['py.typed']},
    data_files=[
        ('share/ament_index/resource_index/packages', ['resource/rlp_nav']),
        (SHARE, ['package.xml']),
        (f'{SHARE}/examples', glob('examples/*.py')),
        (f'{SHARE}/launch', glob('launch/*.launch.py')),
        (f'{SHARE}/config', ['config/rlp_nav.rviz']),
        (f'{SHARE}/config/nav2', glob('config/nav2/*')),
        (f'{SHARE}/config/scenarios', glob('config/scenarios/*')),
        (f'{SHARE}/config/vehicles', glob('config/vehicles/*.yaml')),
    ],
    install_requires=[
        'defusedxml',
        'matplotlib',
        'numpy>=1.21',
        'pillow',
        'pymap3d',
        'PyYAML',
        'scipy',
        'shapely',
        'tqdm',
    ],
    extras_require={
        # Community builds of ROS 2. Never install them over a real ROS.
        'ros': ['ros-rclpy[fastrtps]', *(f'ros-{name}' for name in MESSAGES)],
        'jazzy': ['ros-jazzy-rclpy[fastrtps]', *(f'ros-jazzy-{name}' for name in MESSAGES)],
        'bags': ['rosbags>=0.11'],
        'test': ['hypothesis', 'pytest', 'pytest-xdist', 'rosbags>=0.11', 'z3-solver'],
        # Other people's code that some tests and benchmarks compare against.
        'peers': [
            'extremitypathfinder; python_version < "3.13"',
            'ir-sim',
            'pandas<3',
            'rotorpy',
        ],
        'bench': ['casadi', 'hj-reachability'],
        'lint': ['mypy==2.5.*', 'ruff==0.17.*', 'types-defusedxml', 'types-PyYAML', 'types-tqdm'],
    },
    entry_points={
        'console_scripts': [
            'rlp_nav = rlp_nav.cli.main:main',
            *(f'{node} = rlp_nav.nodes.{node}:main' for node in NODES),
        ],
    },
)
