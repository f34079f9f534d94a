"""Speed limits that are given by country and kind of road, as DE:urban, in kilometres an hour."""

_MILE = 1.609344
# Where a road has no limit at all.
_UNLIMITED = 130
# The figure that most countries have.
_USUAL = {
    "urban": 50,
    "rural": 90,
    "trunk": 100,
    "expressway": 110,
    "motorway": 130,
    "living_street": 10,
    "walk": 5,
    "bicycle_road": 30,
    "cyclestreet": 30,
    "none": _UNLIMITED,
}


def _in(countries: str, **limits: float) -> dict[tuple[str, str], float]:
    return {(country, kind): limits[kind] for country in countries.split() for kind in limits}


_BY_COUNTRY = {
    **_in("RU BY ZA KZ AM AZ GE KG", urban=60),
    **_in("UZ", urban=70, rural=100, motorway=110),
    **_in("BE-BRU", urban=30, rural=70),
    **_in("BE-VLG SE", rural=70),
    **_in("CH DK FI FR NL NO LI", rural=80),
    **_in("AT DE ZA", rural=100),
    **_in("RU BY NO SE", motorway=110),
    **_in("BE BE-VLG BE-WAL BE-BRU CH ES FI PT TR ZA", motorway=120),
    **_in("PL BG", motorway=140),
    **_in("RU BY UA BE BE-VLG BE-WAL BE-BRU CH CZ ES FR HU PL PT RO SK", living_street=20),
    **_in("NL DK", living_street=15),
    **_in("GB UK", nsl_restricted=30 * _MILE, urban=30 * _MILE),
    **_in("GB UK", nsl_single=60 * _MILE, rural=60 * _MILE),
    **_in("GB UK", nsl_dual=70 * _MILE, motorway=70 * _MILE),
    **_in("GB-WLS", nsl_restricted=20 * _MILE),
}


def implicit_limit(word: str) -> float | None:
    region, _, kind = word.rpartition(":")
    known = (_BY_COUNTRY.get((place, kind)) for place in (region, region.partition("-")[0]))
    return next(filter(None, known), _USUAL.get(kind))
