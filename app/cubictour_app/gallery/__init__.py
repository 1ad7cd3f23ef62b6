"""The dialog that offers the examples."""
