"""The mathematics and the Evader: no ROS, no I/O, no clock."""
