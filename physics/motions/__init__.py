"""Motions in waves, by the strip theory of Salvesen, Tuck and Faltinsen (1970).

Here x is forward of the centre of buoyancy, y is to port and z is up from the waterline.
Time goes as e^(iωt). An angle is that of the waves off the bow: 0 in head seas.
"""
