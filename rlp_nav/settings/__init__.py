"""One ROS parameter file describes a scenario, for the nodes and the command line alike."""
