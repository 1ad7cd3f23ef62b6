"""Reading foreign files and pasted text, with a preview where the reading is in doubt."""
