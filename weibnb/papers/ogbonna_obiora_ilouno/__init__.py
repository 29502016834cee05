"""Ogbonna and Obiora-Ilouno: three parameters in closed form."""
