"""What the vehicle is to fly: its one owner, and the topics, actions and memory that feed it."""
