"""The canvas, the axes and the palette that every picture is made with. No model is known here."""
