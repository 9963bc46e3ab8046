"""Sweeps the detector's latency, and draws what late news costs."""

import matplotlib.pyplot as plt
import numpy as np

from rlp_nav import simulate

COMMON = {'control_rate': 50, 'goal_tolerance': 0.02, 'margin': 0.01, 'sim.start.x': -2.0}

latencies = np.linspace(0.0, 0.8, 5)
runs = [simulate('paper', parameters=COMMON | {'latency': latency}) for latency in latencies]
for latency, run in zip(latencies, runs, strict=True):
    print(f'latency {latency:.1f} s: {run}')

figure, axes = plt.subplots()
axes.plot(latencies, [run.path_length for run in runs], 'o-', label='level 2')
going_round = simulate('paper', parameters=COMMON, level=1)
axes.axhline(going_round.path_length, color='grey', linestyle='--', label='going round')
axes.set(xlabel='latency [s]', ylabel='path length [m]')
axes.legend()
figure.savefig('sweep.png')
