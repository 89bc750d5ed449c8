"""What any procedure is and does: its file, its calculation and its refusals."""
