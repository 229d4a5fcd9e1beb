"""A building's physics, assumed and learned."""
