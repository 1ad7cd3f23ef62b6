"""From a user's question to a Problem, and from a method's edge ids back to a verified answer."""
