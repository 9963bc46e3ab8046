"""Flies the paper's engagement at each level of knowledge, and draws the paths with their table."""

import matplotlib.pyplot as plt

from rlp_nav import simulate

runs = {f'level {level}': simulate('paper', level=level) for level in (1, 2, 3)}
runs['no launch'] = simulate('paper', level=2, parameters={'sim.launch.trigger': 0})

figure, axes = plt.subplots()
axes.add_patch(plt.Circle((0, 0), 1.7, color='mistyrose'))
axes.plot(0, 0, '^', color='firebrick')
print('run        length [m]  saving')
for name, run in runs.items():
    saving = 1.0 - run.time / runs['level 1'].time
    print(f'{name:<11}{run.path_length:>10.3f}{saving:>8.1%}')
    axes.plot(run.trajectory['x'], run.trajectory['y'], label=f'{name}: {run.path_length:.3f} m')
axes.set(xlabel='x [m]', ylabel='y [m]', aspect='equal')
axes.legend(loc='lower right')
figure.savefig('three_levels.png')
