"""A recorded flight: what it shows of the bounds, and whether they held. Needs no ROS."""
