"""The proof's own claim, held against the true world at every tick.

A flown path shows a fault only if a launch comes at the worst moment. These show it at once. They
read the plan's numbers, and run none of the guard's code.
"""

from ground import place

from rlp_nav.core.model import site_radius

_ROUNDING = 2e-3  # m


def out_of_tube(plan, time, position, leeway):
    """Return how the vehicle has left the plan that it is flying, or nothing."""
    centre, radius, elapsed = plan.hold, plan.wall_radius, time - plan.time
    if leg := next((leg for leg in plan.legs if leg.start <= elapsed < leg.end), None):
        centre, radius = leg.origin + leg.velocity * elapsed, leg.error + plan.drift * elapsed
    if (off := abs(position - centre) - radius - leeway) > _ROUNDING:
        return f'{off:.4f} m outside its {"tube" if leg else "hold"} at {time:.2f} s'
    return ''


def unproven(plan, time, sites, margin):
    """Return how a launch now or later would come within the margin of a plan, or nothing."""
    elapsed = time - plan.time
    for site in sites:
        gaps = [abs(plan.hold - place(site)) - plan.wall_radius - site_radius(site)]
        for leg in (leg for leg in plan.legs if leg.end > elapsed):
            for at in (max(leg.start, elapsed), leg.end):
                reach = site.capture_radius + min(site.range, site.speed * (at - elapsed))
                gap = abs(leg.origin + leg.velocity * at - place(site)) - reach
                gaps.append(gap - leg.error - plan.drift * at)
        if min(gaps) < margin - _ROUNDING:
            return f'the plan at {time:.2f} s keeps only {min(gaps):.4f} m from a real site'
    return ''
