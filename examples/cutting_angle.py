"""Draws the steepest safe course into a range, by distance and by the vehicle's speed."""

import matplotlib.pyplot as plt
import numpy as np

from rlp_nav import max_cutting_angle

RANGE = 1.7

distance = np.linspace(0.01, 2.0 * RANGE, 600)
figure, axes = plt.subplots()
for ratio in (0.4, 0.6, 0.85):
    angle = np.degrees(max_cutting_angle(distance, ratio, RANGE))
    axes.plot(distance / RANGE, angle, label=f'speed ratio {ratio}')
axes.axvline(1.0, color='firebrick', linestyle=':', label='edge of the range')
axes.set(xlabel='distance from the site [ranges]', ylabel='cutting angle, inward [°]')
axes.grid(alpha=0.3)
axes.legend()
figure.savefig('cutting_angle.png')
