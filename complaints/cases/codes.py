"""The code tables of a case. Offenses, locations and weapons have their NIBRS codes."""

import re
from collections.abc import Mapping

OFFENCES = {
    "09A": "Murder", "09B": "Negligent manslaughter", "09C": "Justifiable homicide",
    "11A": "Rape", "11B": "Sodomy", "11C": "Sexual assault with an object", "11D": "Fondling",
    "120": "Robbery", "13A": "Aggravated assault", "13B": "Simple assault", "13C": "Intimidation",
    "220": "Burglary", "23A": "Pocket-picking", "23B": "Purse-snatching", "23C": "Shoplifting",
    "23D": "Theft from a building", "23E": "Theft from a coin machine",
    "23F": "Theft from a vehicle", "23G": "Theft of vehicle parts", "23H": "Other larceny",
    "240": "Vehicle theft", "200": "Arson",
    "64A": "Trafficking, commercial sex", "64B": "Trafficking, servitude",
    "100": "Kidnapping", "210": "Extortion", "250": "Forgery", "26A": "Swindle",
    "26B": "Card fraud", "26C": "Impersonation", "26D": "Welfare fraud", "26E": "Wire fraud",
    "26F": "Identity theft", "26G": "Hacking", "270": "Embezzlement",
    "280": "Stolen property offense", "290": "Vandalism", "35A": "Drug violation",
    "35B": "Drug equipment", "36A": "Incest", "36B": "Statutory rape", "370": "Obscene material",
    "39A": "Betting", "39B": "Promoting gambling", "39C": "Gambling equipment",
    "39D": "Sports tampering", "40A": "Prostitution", "40B": "Promoting prostitution",
    "40C": "Purchasing prostitution", "510": "Bribery", "520": "Weapon violation",
    "720": "Animal cruelty", "90A": "Bad checks", "90B": "Curfew or loitering",
    "90C": "Disorderly conduct", "90D": "Driving under the influence", "90E": "Drunkenness",
    "90F": "Family offense, not violent", "90G": "Liquor violation", "90H": "Peeping",
    "90J": "Trespass", "90Z": "Other offense",
}  # fmt: skip
STAGES = {"C": "Completed", "A": "Attempted"}
WEAPONS = {
    "11": "Firearm", "12": "Handgun", "13": "Rifle", "14": "Shotgun", "15": "Other firearm",
    "20": "Knife", "30": "Blunt object", "35": "Vehicle", "40": "Hands or feet", "50": "Poison",
    "60": "Explosive", "65": "Fire", "70": "Drugs", "85": "Asphyxiation", "90": "Other",
    "95": "Unknown", "99": "None",
}  # fmt: skip
LOCATIONS = {
    "01": "Terminal or station", "02": "Bank", "03": "Bar or nightclub", "04": "Place of worship",
    "05": "Office building", "06": "Construction site", "07": "Convenience store",
    "08": "Department store", "09": "Pharmacy, clinic or hospital", "10": "Field or woods",
    "11": "Public building", "12": "Grocery", "13": "Street or alley", "14": "Hotel or motel",
    "15": "Jail", "16": "Water or beach", "17": "Liquor store", "18": "Parking lot or garage",
    "19": "Rental storage", "20": "Residence", "21": "Restaurant", "23": "Gas station",
    "24": "Specialty store", "25": "Other or unknown", "37": "Abandoned building",
    "38": "Amusement park", "39": "Arena", "40": "Cash machine", "41": "Car dealer",
    "42": "Campground", "43": "Daycare", "44": "Dock", "45": "Farm", "46": "Casino",
    "47": "Industrial site", "48": "Military site", "49": "Park or playground", "50": "Rest area",
    "51": "College", "52": "School", "53": "Shelter", "54": "Shopping mall", "55": "Tribal land",
}  # fmt: skip
ENTRIES = {"F": "Forcible", "N": "Unforced"}
ENTRY_POINTS = {
    "FD": "Front door", "RD": "Rear door", "SD": "Side door", "SL": "Sliding door",
    "GA": "Garage", "WI": "Window", "RO": "Roof", "WA": "Wall or floor", "OT": "Other",
    "UN": "Unknown",
}  # fmt: skip
METHODS = {
    "PR": "Pried", "BG": "Broke glass", "KI": "Kicked in", "CU": "Cut lock or screen",
    "KE": "Key or picked lock", "UL": "Unlocked or open", "HI": "Hid inside", "RU": "Ruse",
    "SN": "Snatched", "CO": "Concealed goods", "TH": "Threatened", "ST": "Struck",
    "HW": "Bypassed ignition", "TO": "Towed", "OT": "Other", "UN": "Unknown",
}  # fmt: skip
ATTRIBUTES = {
    "DV": "Domestic violence", "BI": "Bias", "GA": "Gang", "AL": "Alcohol", "DR": "Drugs",
    "CH": "Child victim", "EL": "Elder victim", "OF": "Officer assaulted", "SE": "Series",
    "VI": "Video", "PR": "Prints", "AS": "Alarm sounded",
}  # fmt: skip
CLEARANCES = {"U": "Unfounded", "A": "Adult arrest", "J": "Juvenile arrest", "E": "Exceptional"}
ROLES = {
    "V": "Victim", "A": "Arrestee", "S": "Suspect", "I": "Informant", "W": "Witness", "O": "Other",
}  # fmt: skip
VEHICLE_ROLES = {
    "S": "Stolen", "F": "Found, stolen elsewhere", "U": "Used by suspect", "V": "Victim's",
    "O": "Other",
}  # fmt: skip
STYLES = {
    "2D": "Two-door", "4D": "Four-door", "SW": "Wagon", "CV": "Convertible", "SU": "Sport utility",
    "PK": "Pickup", "VN": "Van", "TK": "Truck", "BU": "Bus", "RV": "Motor home",
    "MC": "Motorcycle", "OT": "Other",
}  # fmt: skip
#: The numbers are the supplement's. Its 04, vehicles, have rows of their own on a case.
PROPERTY = {
    "01": "Currency", "02": "Jewelry", "03": "Clothing", "05": "Office equipment",
    "06": "Televisions and audio", "07": "Firearms", "08": "Household goods",
    "09": "Consumable goods", "10": "Livestock", "11": "Miscellaneous", "BI": "Bicycles",
    "VP": "Vehicle parts",
}  # fmt: skip

#: The offense that a starter MIR code suggests.
OFFENCE_OF_MIR = {
    "010": "09A", "020": "11A", "031": "120", "032": "120", "041": "13B", "042": "13A",
    "051": "220", "052": "220", "061": "23G", "062": "23F", "063": "23B", "064": "23C",
    "065": "23H", "071": "240", "072": "240", "074": "23G", "100": "26A", "110": "100",
    "131": "290", "450": "90D",
}  # fmt: skip
LOCATION_OF_MIR = {"051": "20"}


def label(table: Mapping[str, str], code: str) -> str:
    return f"{code} {table.get(code, '')}".strip()


def fitting(table: Mapping[str, str], text: str) -> list[str]:
    """The codes that typed text may mean: a code or a name, else the starts of a name's words."""
    text = " ".join(text.upper().split())
    labels = {code: label(table, code).upper() for code in table}
    if text in table:
        return [text]
    if exact := [code for code in table if text in (table[code].upper(), labels[code])]:
        return exact
    starts = [re.compile(rf"\b{word}") for word in re.findall(r"\w+", text)]
    return [code for code in table if starts and all(s.search(labels[code]) for s in starts)]
