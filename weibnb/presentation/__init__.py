"""How results look: the style of figures, tables, sliders and sentences."""
