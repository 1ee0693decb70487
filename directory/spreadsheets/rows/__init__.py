"""From one row of cells to one contact or site."""
