"""What messages mean, for the node and the bag audit alike. Nothing here needs ROS."""
