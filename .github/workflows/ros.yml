name: ROS 2

on: [push, pull_request]

permissions:
  contents: read

jobs:
  colcon:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        distro: [humble, jazzy, lyrical]
    container: ros:${{ matrix.distro }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
        with:
          path: src/rlp_nav
      - name: Install the dependencies
        run: |
          apt-get update
          rosdep update --rosdistro ${{ matrix.distro }}
          rosdep install --from-paths src --ignore-src --rosdistro ${{ matrix.distro }} -y
      - name: Build
        run: |
          source /opt/ros/${{ matrix.distro }}/setup.bash
          colcon build
      - name: Test
        run: |
          source install/setup.bash
          colcon test --return-code-on-test-failure --event-handlers console_direct+
      - name: Launch without a display
        run: |
          source install/setup.bash
          # The simulation waits for another goal, so it always ends by this timeout.
          timeout --signal=INT 40 ros2 launch rlp_nav sim.launch.py rviz:=false > launch.log || true
          cat launch.log
          grep --quiet 'arrived after' launch.log
