"""Flies a policy of your own against a guidance law of your own. The guard keeps it safe."""

import cmath
import math

import matplotlib.pyplot as plt

from rlp_nav import Chase, simulate


def straight_for_the_goal(time, x, y, yaw):
    return math.atan2(-y, 2.55 - x), 1.0


def lead_by_half_a_second(chase: Chase):
    return cmath.phase(chase.sight + 0.5 * chase.target_velocity)


settings = {'control_rate': 50, 'goal_tolerance': 0.05, 'margin': 0.02, 'sim.start.x': -2.5}
settings |= {'sim.start.y': 1.0}
run = simulate(
    'paper', parameters=settings, policy=straight_for_the_goal, guidance=lead_by_half_a_second
)
print(f'{run}, audited clearance {run.audited_clearance:.3f} m')

figure, axes = plt.subplots()
axes.add_patch(plt.Circle((0, 0), 1.7, color='mistyrose'))
x, y, states = (run.trajectory[name] for name in ('x', 'y', 'state'))
for state in sorted(set(states)):
    axes.plot(x[states == state], y[states == state], '.', markersize=3, label=state)
axes.set(xlabel='x [m]', ylabel='y [m]', aspect='equal')
axes.legend(markerscale=3)
figure.savefig('own_policy.png')
