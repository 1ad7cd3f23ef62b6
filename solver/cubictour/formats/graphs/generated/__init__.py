"""The compact codes of graph generators."""
