"""Thin ROS 2 shells: messages in, one core call, messages out."""
