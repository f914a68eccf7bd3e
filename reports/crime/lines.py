"""The lines of the returns, by key. A total names the stored lines that it adds up."""

from typing import NamedTuple


class Line(NamedTuple):
    name: str
    parts: tuple[str, ...] = ()


def _total(name: str, prefix: str, endings: str) -> Line:
    return Line(name, tuple(prefix + ending for ending in endings))


_OFFENSES = {
    "1a": Line("Murder and non-negligent manslaughter"),
    "1b": Line("Manslaughter by negligence"),
    "2": _total("Rape", "2", "ab"),
    "2a": Line("Rape, completed"),
    "2b": Line("Rape, attempted"),
    "3": _total("Robbery", "3", "abcd"),
    "3a": Line("Robbery, firearm"),
    "3b": Line("Robbery, knife"),
    "3c": Line("Robbery, other weapon"),
    "3d": Line("Robbery, hands or feet"),
    "4": _total("Assault", "4", "abcde"),
    "4a": Line("Aggravated assault, firearm"),
    "4b": Line("Aggravated assault, knife"),
    "4c": Line("Aggravated assault, other weapon"),
    "4d": Line("Aggravated assault, hands or feet"),
    "4e": Line("Simple assault"),
    "5": _total("Burglary", "5", "abc"),
    "5a": Line("Burglary, forcible entry"),
    "5b": Line("Burglary, unforced entry"),
    "5c": Line("Burglary, attempted"),
    "6": Line("Larceny"),
    "7": _total("Vehicle theft", "7", "abc"),
    "7a": Line("Cars"),
    "7b": Line("Trucks and buses"),
    "7c": Line("Other vehicles"),
}
_TYPES = {
    "P01": Line("Currency and notes"),
    "P02": Line("Jewelry and precious metals"),
    "P03": Line("Clothing and furs"),
    "P04": Line("Vehicles stolen here"),
    "P05": Line("Office equipment"),
    "P06": Line("Televisions and audio"),
    "P07": Line("Firearms"),
    "P08": Line("Household goods"),
    "P09": Line("Consumable goods"),
    "P10": Line("Livestock"),
    "P11": Line("Miscellaneous"),
}
_CLASSES = {
    "S12": Line("Murder and non-negligent manslaughter"),
    "S20": Line("Rape"),
    "S30": _total("Robbery", "S3", "1234567"),
    "S31": Line("Robbery, street"),
    "S32": Line("Robbery, business"),
    "S33": Line("Robbery, gas station"),
    "S34": Line("Robbery, convenience store"),
    "S35": Line("Robbery, residence"),
    "S36": Line("Robbery, bank"),
    "S37": Line("Robbery, elsewhere"),
    "S50": _total("Burglary", "S5", "123456"),
    "S51": Line("Burglary, residence, night"),
    "S52": Line("Burglary, residence, day"),
    "S53": Line("Burglary, residence, time unknown"),
    "S54": Line("Burglary, other, night"),
    "S55": Line("Burglary, other, day"),
    "S56": Line("Burglary, other, time unknown"),
    "S60": _total("Larceny", "S6", "123"),
    "S61": Line("Larceny, $200 and over"),
    "S62": Line("Larceny, $50 to $199"),
    "S63": Line("Larceny, under $50"),
    "S70": Line("Vehicle theft"),
}
_NATURES = {
    "N81": Line("Pocket-picking"),
    "N82": Line("Purse-snatching"),
    "N83": Line("Shoplifting"),
    "N84": Line("From vehicles"),
    "N85": Line("Vehicle parts"),
    "N86": Line("Bicycles"),
    "N87": Line("From buildings"),
    "N88": Line("From coin machines"),
    "N89": Line("All other larceny"),
}


def _all(name: str, lines: dict[str, Line]) -> Line:
    return Line(name, tuple(key for key, line in lines.items() if not line.parts))


LINES = (_OFFENSES | _TYPES | _CLASSES | _NATURES) | {
    "total": _all("Grand total", _OFFENSES),
    "P00": _all("All property", _TYPES),
    "S77": _all("All offenses", _CLASSES),
    "N80": _all("All larceny", _NATURES),
    "V90": Line("Stolen here, recovered anywhere"),
    "V93": Line("Stolen elsewhere, recovered here"),
    "arson": Line("Arson"),
    "64A": Line("Trafficking, commercial sex"),
    "64B": Line("Trafficking, servitude"),
    "other": Line("Other offenses"),
    "homicide": _total("Homicide", "1", "ab"),
    "aggravated": _total("Aggravated assault", "4", "abcd"),
    "trafficking": _total("Trafficking", "64", "AB"),
}
RETURN_A = (*_OFFENSES, "total")
IN_ADDITION = ("arson", "64A", "64B")
PROPERTY_TYPES = (*_TYPES, "P00")
CLASSES = (*_CLASSES, "S77")
NATURES = (*_NATURES, "N80")
#: The Part I offenses, by the names that the crime reports give them, and their lines.
PART_ONE = {
    "homicide": "homicide",
    "rape": "2",
    "robbery": "3",
    "aggravated_assault": "aggravated",
    "burglary": "5",
    "larceny": "6",
    "vehicle_theft": "7",
    "arson": "arson",
    "trafficking": "trafficking",
}


def parts(*keys: str) -> tuple[str, ...]:
    return tuple(part for key in keys for part in LINES[key].parts or (key,))


LINES["part-one"] = Line("All Part I offenses", parts(*PART_ONE.values()))
