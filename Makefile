# Each target sets up what it needs. With ROS 2 sourced it uses that; without, ROS wheels in .venv.

PYTHON ?= python3
VENV ?= .venv
EXTRAS ?= ros,test,peers
JOBS ?= 2

ifdef ROS_DISTRO
# The wheels must never go over a real ROS.
VENV := .venv-$(ROS_DISTRO)
VENV_FLAGS := --system-site-packages
EXTRAS := test
endif

.PHONY: demo test test-long search deletions bench lint clean

ifdef ROS_DISTRO
demo:
	colcon build --packages-select rlp_nav
	. install/setup.sh && ROS_DOMAIN_ID=70 ros2 launch rlp_nav sim.launch.py $(ARGS)
else
demo: $(VENV)/.has-ros
	$(VENV)/bin/rlp_nav demo $(ARGS)
endif

test: MARKS = not long
test-long: MARKS = long
test test-long: $(VENV)/.has-$(EXTRAS)
	$(VENV)/bin/python -m compileall -q rlp_nav  # or each node that a test starts may have to
	$(VENV)/bin/python -m pytest --numprocesses $(JOBS) --dist worksteal -m '$(MARKS)' $(ARGS)

search: $(VENV)/.has-$(EXTRAS)
	$(VENV)/bin/python test/verification/search.py $(ARGS)

deletions: $(VENV)/.has-$(EXTRAS)
	$(VENV)/bin/python test/verification/deletions.py $(ARGS)

bench: $(VENV)/.has-$(EXTRAS),bench
	$(VENV)/bin/python -m benchmarks $(ARGS)

lint: $(VENV)/.has-lint
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy

clean:
	rm -rf .venv .venv-* build install log *.egg-info

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV_FLAGS) $(VENV)
	touch $(VENV)/COLCON_IGNORE

$(VENV)/.has-%: setup.py | $(VENV)/pyvenv.cfg
	$(VENV)/bin/python -m pip install --quiet --editable '.[$*]' $(PINS)
	touch $@
