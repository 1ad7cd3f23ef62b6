"""The paper's search on a user's graph, step by step."""
