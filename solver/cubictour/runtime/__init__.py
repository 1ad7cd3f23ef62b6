"""What all long work shares: stopping, progress, memory and cores, random numbers, saving."""
