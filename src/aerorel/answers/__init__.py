"""How answers are checked and recorded, in the labs and in the chapters' exercises."""
