"""Runs the benchmarks named on the command line, or all of them."""

import argparse
import importlib
import os
import platform

import numpy as np

NAMES = (
    'formula',
    'step',
    'route',
    'planning',
    'node',
    'delay',
    'optimum',
    'savings',
    'boldness',
    'deadline',
    'driver',
    'mission',
    'on_time',
    'wind',
    'watchdog',
    'tick',
    'reachability',
)

parser = argparse.ArgumentParser('benchmarks')
parser.add_argument('names', nargs='*', metavar='NAME', help=', '.join(NAMES))
names = parser.parse_args().names or NAMES
if unknown := set(names) - set(NAMES):
    parser.error(f'no benchmark is called {unknown.pop()}')

print(f'{os.cpu_count()} cores, Python {platform.python_version()}, numpy {np.__version__}')
for name in names:
    module = importlib.import_module(f'benchmarks.{name}')
    print(f'\n{module.__doc__}', flush=True)
    module.run()
