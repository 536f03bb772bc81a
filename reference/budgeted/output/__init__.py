"""What `budgeted solve` shows and saves: a summary, the chosen rows, a drawing, progress."""
