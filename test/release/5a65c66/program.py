"""A caller's loop that uses what this release added. Never edit it."""

import cmath

from rlp_nav import Evader, Site, State, Vehicle

vehicle = Vehicle(2.0, drift=0.05, response_time=0.1, yaw_error=0.01)
site = Site(0.0, 0.0, 2.4, 8.0, flight_time=4.0)
evader = Evader(vehicle, [site], 2, 0.1, 0.1, 0.1, 0.5, 0.3, boldness=1.0, max_delay=0.2)
evader.set_waypoints([(12.0, 1.0), (12.0, 14.0)])
plan = evader.plan(-20.0, 0.0, 0.0)
here, time, passed, launched = -20.0 + 0j, 0.0, set(), None
while time < plan.worst_duration:
    if launched is None and abs(here) < 6.0:
        launched = time
    seen = launched is not None and time - launched < 3.0
    evader.report_scan(time, [('a', 0.0, 2.4 * (time - launched), 0.1)] if seen else [])
    command = evader.step(time, here.real, here.imag, 0.0)
    passed.add(evader.next_waypoint)
    if command.state is State.ARRIVED:
        break
    here += cmath.rect(0.1 * command.speed, command.heading)
    time += 0.1

assert launched is not None
assert command.state is State.ARRIVED
assert abs(here - (12.0 + 14.0j)) <= 0.3
assert passed >= {0, 1}
assert len(plan.legs) == 2
assert plan.duration < plan.keep_out_duration < plan.worst_duration
