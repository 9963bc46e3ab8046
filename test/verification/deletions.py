"""Deletes each term of the tube, the hold and the reaches in turn, and names what catches it.

    python test/verification/deletions.py [TEXT...]

Exits with 1 if the guard passes every check without one of its terms.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
_PYTEST = ['-m', 'pytest', '-x', '-q', '-p', 'no:cacheprovider']
CHECKS = {
    'the solver': [*_PYTEST, 'test/verification/test_timing_lemmas.py'],
    'the tests of the facts': [*_PYTEST, 'test/core/knowledge/test_facts.py'],
    'the flights in a hostile wind': [*_PYTEST, 'test/core/guard/test_bounds.py'],
    'the tests of each fault': [
        *_PYTEST,
        *(
            f'test/core/guard/test_{name}.py'
            for name in ('commitment', 'changes', 'smoothing', 'guard')
        ),
    ],
    'the flights in a reported wind': [*_PYTEST, 'test/core/steering/test_wind.py'],
    'the call sequences': [*_PYTEST, 'test/verification/test_call_sequences.py'],
    'the search': ['test/verification/search.py', '--seconds', '60'],
}

# For each file: a term as it is written, and what is left without it.
TERMS = {
    'knowledge/timing.py': [
        ('max(stamp - latency, ', 'max(stamp, '),
        ('0.5 * (stamp + previous - latency)', '0.5 * (stamp + previous)'),
        ('stamp + max(latency, behind)', 'stamp + behind'),
        ('return previous - latency, now', 'return previous, now'),
        ('min(stamp, arrival) - latency', 'min(stamp, arrival)'),
        ('min(heard_until, stamp - latency, ', 'min(stamp - latency, '),
        ('last - now + flight_time', 'last - now'),
        ('now - stamp + lead', 'now - stamp'),
    ],
    'knowledge/threats.py': [
        ('zone.capture_radius + zone.position_error + zone', 'zone.position_error + zone'),
        ('zone.position_error + zone.speed * age', 'zone.speed * age'),
        ('(self.time - self.unreported, inf)', '(self.time, inf)'),
        (', *self.gaps]', ']'),
        ('unheard.append((-inf, zone.watched_from))', 'pass'),
        ('radius = zone.capture_radius + disc.error', 'radius = disc.error'),
        ('disc.error + zone.speed * age', 'zone.speed * age'),
        ('disc.error + zone.speed * age', 'disc.error'),
    ],
    'knowledge/zone.py': [
        ('self.range + self.capture_radius + ', 'self.range + '),
        (' + self.capture_radius + self.position_error)', ' + self.capture_radius)'),
    ],
    'knowledge/track.py': [('disc.or_earlier(wide, speed)', 'disc')],
    'guard/tube.py': [
        ('self.error = pose.error + ', 'self.error = '),
        ('pose.velocity_lag + dynamics.chord_swing', 'dynamics.chord_swing'),
        ('pose.velocity_lag + dynamics.chord_swing', 'pose.velocity_lag'),
        ('= drift + pose.extra_drift', '= pose.extra_drift'),
        ('= drift + pose.extra_drift', '= drift'),
        ('moved += self.wind * time', 'pass'),
        ('self.shift -= 0.5 * dynamics.delay * count * step', 'pass'),
        ('self.error += 0.5 * dynamics.delay * change', 'pass'),
        ('speed * self._swing - self._stalled', '0.0'),
        ('(change + swing)', 'swing'),
        ('(change + swing)', 'change'),
        ('turned + self._pivoted, 0.0', 'turned, 0.0'),
        ('self.error += bend * time * time / 12.0', 'pass'),
        ('bulge = spread * time / 8.0', 'bulge = 0.0'),
        ('(spread + abs(mean.velocity * mean.turn_rate) * time)', 'spread'),
        ('(spread + abs(mean.velocity', '(abs(mean.velocity'),
    ],
    'guard/escape.py': [
        ('tube.shift += 0.5 * dynamics.delay * last.velocity', 'pass'),
        ('tube.error += 0.5 * dynamics.delay * abs(last.velocity)', 'pass'),
        ('error = tube.error + tube.drift * tube.duration', 'error = tube.error'),
    ],
    'guard/dead_reckoning.py': [
        ('error = present.drifted - then.drifted + ', 'error = '),
        ('pose.extra_drift = swing * dynamics.speed', 'pass'),
        ('error + trailed', 'error'),
        ('error += dynamics.chord_swing * dynamics.period / 8.0', 'pass'),
        ('velocity_lag=unknown', 'velocity_lag=0.0'),
    ],
    'guard/dynamics.py': [
        ('self.circle_radius + max(', 'max('),
        ('self.deadband if self.may_stray else 0.0', '0.0'),
        ('max(staleness, self.drift * self.oldest_fix)', 'staleness'),
        ('max(staleness, self.drift * self.oldest_fix)', 'self.drift * self.oldest_fix'),
        ('settled + self.overshoot', 'settled'),
        ('self.overshoot + stalled', 'self.overshoot'),
        ('self.response_time + stall', 'self.response_time'),
        ('self.drift - drift + gust', 'self.drift - drift'),
        ('self.drift - drift + gust', 'gust'),
        ('velocity_error(vehicle)\n', 'vehicle.drift\n'),
    ],
    'guard/guard.py': [
        ('self.dynamics.speed * self.pace.overrun', '0.0'),
        ('monitor.is_wind_wrong and rests_on_wind', 'False'),
        ('error=pose.error + overrun', 'error=pose.error'),
        ('prefers_run = is_unforeseen and', 'prefers_run = False and'),
    ],
    'guard/monitor.py': [
        ('dynamics.drift + noise / elapsed', 'dynamics.drift'),
        ('self._commanded += periods * dynamics.period * self.must_wait', 'pass'),
        ('velocity_lag += self._trail', 'velocity_lag += 0.0'),
    ],
    'knowledge/wind.py': [('now - self._time > timeout', 'False')],
    'guard/commitment.py': [('aged > ROUNDING and', 'False and')],
    'guard/estimator.py': [
        ('self.monitor.overrun + self.smoother.error', 'self.smoother.error'),
        ('self.monitor.overrun + self.smoother.error', 'self.monitor.overrun'),
        ('None if self.monitor.is_wind_wrong else wind', 'wind'),
        ('return dynamics.speed * min(', 'return 0.0 * min('),
        (' + dynamics.stall)', ')'),
    ],
}


def catcher(folder):
    environment = os.environ | {'PYTHONPATH': str(folder), 'PYTHONDONTWRITEBYTECODE': '1'}
    for name, arguments in CHECKS.items():
        run = subprocess.run(
            [sys.executable, *arguments], cwd=folder, env=environment, capture_output=True
        )
        if run.returncode == 1:
            return name
        assert not run.returncode, run.stdout.decode() + run.stderr.decode()
    return None


def main(chosen):
    missed = 0
    with tempfile.TemporaryDirectory() as folder:
        for part in ('rlp_nav', 'config', 'test'):
            shutil.copytree(ROOT / part, Path(folder, part), ignore=lambda *_: ['__pycache__'])
        shutil.copy(ROOT / 'setup.cfg', folder)
        if name := catcher(folder):
            sys.exit(f'With nothing deleted, there is a failure in {name}.')
        for file, terms in TERMS.items():
            whole = (path := Path(folder, 'rlp_nav/core', file)).read_text()
            for term, rest in terms:
                if not chosen or any(text in f'{file} {term}' for text in chosen):
                    path.write_text(whole.replace(term, rest))
                    missed += (name := catcher(folder)) is None
                    print(f'{file}: {term!r} to {rest!r}: {name or "NOT CAUGHT"}', flush=True)
            path.write_text(whole)
    return int(missed > 0)


if __name__ == '__main__':
    sys.exit(main(sys.argv[1:]))
