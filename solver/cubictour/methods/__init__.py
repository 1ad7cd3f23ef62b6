"""The methods, a folder each. `problem` states their contract, and `table` lists them."""
