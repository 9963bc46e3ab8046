"""Draws where a vehicle that holds its heading would be caught by a launch now."""

import matplotlib.pyplot as plt
import numpy as np

from rlp_nav import max_cutting_angle

RANGE, SPEED_RATIO, HEADING = 1.7, 0.85, 0.0

x, y = np.meshgrid(np.linspace(-3.6, 2.2, 500), np.linspace(-2.2, 2.2, 400))
off_the_site = np.abs(np.angle(-(x + 1j * y) / np.exp(1j * HEADING)))
# A heading is safe if it points further from the site than the cutting angle allows.
is_caught = np.pi / 2 - off_the_site > max_cutting_angle(np.hypot(x, y), SPEED_RATIO, RANGE)

figure, axes = plt.subplots()
axes.contourf(x, y, is_caught, [0.5, 1.5], colors='thistle')
axes.fill([], [], color='thistle', label='engagement zone')
axes.add_patch(plt.Circle((0, 0), RANGE, fill=False, color='firebrick', label='range'))
axes.plot(0, 0, '^', color='firebrick', label='site')
axes.arrow(-3.4, -1.9, 0.6 * np.cos(HEADING), 0.6 * np.sin(HEADING), width=0.02, color='black')
axes.text(-3.4, -1.75, 'heading')
axes.set(xlabel='x [m]', ylabel='y [m]', aspect='equal')
figure.legend(loc='upper center', ncol=3)
figure.savefig('engagement_zone.png')
