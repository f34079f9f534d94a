"""Gabrel, Mahjoub, Taktak and Uchoa: the cut model and the path model of ordered tours."""
