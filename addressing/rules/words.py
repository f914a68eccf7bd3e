"""The words of an address: street types, directions and numbers, in their usual spellings."""

import re
import unicodedata

# Postal abbreviation, the word in full, then other spellings.
_ROAD_TYPES = """
    ALY ALLEY ALLY, AVE AVENUE AV AVEN AVN, BLVD BOULEVARD BL BLV BOUL, BYP BYPASS,
    CIR CIRCLE CIRC CRCL, CSWY CAUSEWAY, CT COURT CRT, DR DRIVE DRV, EXPY EXPRESSWAY EXPWY,
    EXT EXTENSION EXTN, FWY FREEWAY FRWY, HWY HIGHWAY HIWAY HY, LN LANE, PKWY PARKWAY PKY PKWAY,
    PL PLACE, RD ROAD, RTE ROUTE RT, ST STREET STR, TER TERRACE TERR, TPKE TURNPIKE TPK TRNPK,
    TRL TRAIL TR, WAY WAY WY
"""
# These also end the names of streets that have a type of their own: COOLIDGE HILL RD.
_OTHER_TYPES = """
    ANX ANNEX, ARC ARCADE, BCH BEACH, BLF BLUFF, BND BEND, BR BRANCH, BRG BRIDGE, BRK BROOK,
    CLB CLUB, CMN COMMON, CMNS COMMONS, COR CORNER, CRES CRESCENT, CRK CREEK, CRST CREST,
    CTR CENTER CENTRE CNTR, CV COVE, CYN CANYON, EST ESTATE, ESTS ESTATES, FLD FIELD, FLDS FIELDS,
    FLS FALLS, FRK FORK, FRST FOREST, FRY FERRY, GDN GARDEN, GDNS GARDENS, GLN GLEN, GRN GREEN,
    GRV GROVE, GTWY GATEWAY, HBR HARBOR, HL HILL, HLS HILLS, HOLW HOLLOW, HTS HEIGHTS, HVN HAVEN,
    IS ISLAND, JCT JUNCTION, KNL KNOLL, LK LAKE, LNDG LANDING, LOOP LOOP LP, MALL MALL,
    MDW MEADOW, MDWS MEADOWS, MEWS MEWS, ML MILL, MNR MANOR, MTN MOUNTAIN, OPAS OVERPASS,
    OVAL OVAL, PARK PARK PK PRK, PASS PASS, PATH PATH, PIKE PIKE, PLZ PLAZA, PSGE PASSAGE,
    PT POINT, RAMP RAMP, RDG RIDGE, RIV RIVER, RNCH RANCH, ROW ROW, RUN RUN, SHR SHORE,
    SHRS SHORES, SKWY SKYWAY, SMT SUMMIT, SPG SPRING, SPGS SPRINGS, SPUR SPUR, SQ SQUARE SQR,
    STA STATION, TRCE TRACE, TRWY THROUGHWAY THRUWAY, TUNL TUNNEL, VIS VISTA, VLG VILLAGE,
    VLY VALLEY, VW VIEW, WALK WALK, XING CROSSING
"""
_NAME_WORDS = """
    MT MOUNT, FT FORT, JR JUNIOR, MSGR MONSIGNOR, CO COUNTY, APTS APARTMENTS, UNIV UNIVERSITY
"""
_DIRECTIONS = """
    N NORTH NO, S SOUTH SO, E EAST, W WEST, NE NORTHEAST, NW NORTHWEST, SE SOUTHEAST, SW SOUTHWEST
"""


def _spellings(table: str, column: int) -> dict[str, str]:
    rows = [row.split() for row in table.split(",")]
    return {word: row[column] for row in rows for word in row}


ROAD_TYPES = _spellings(_ROAD_TYPES, 0)
TYPES = ROAD_TYPES | _spellings(_OTHER_TYPES, 0)
DIRECTIONS = _spellings(_DIRECTIONS, 0)
DIRECTIONS_IN_FULL = _spellings(_DIRECTIONS, 1)
QUADRANTS = ("NE", "NW", "SE", "SW")
IN_FULL = _spellings(f"{_ROAD_TYPES},{_OTHER_TYPES},{_NAME_WORDS}", 1)

_STATES = """
    AL ALABAMA, AK ALASKA, AZ ARIZONA, AR ARKANSAS, CA CALIFORNIA CALIF, CO COLORADO,
    CT CONNECTICUT, DE DELAWARE, DC, FL FLORIDA, GA GEORGIA, HI HAWAII, ID IDAHO, IL ILLINOIS,
    IN INDIANA, IA IOWA, KS KANSAS, KY KENTUCKY, LA LOUISIANA, ME MAINE, MD MARYLAND,
    MA MASSACHUSETTS MASS, MI MICHIGAN, MN MINNESOTA, MS MISSISSIPPI, MO MISSOURI, MT MONTANA,
    NE NEBRASKA, NV NEVADA, NH NEW_HAMPSHIRE, NJ NEW_JERSEY, NM NEW_MEXICO, NY NEW_YORK,
    NC NORTH_CAROLINA, ND NORTH_DAKOTA, OH OHIO, OK OKLAHOMA, OR OREGON, PA PENNSYLVANIA, PR,
    RI RHODE_ISLAND, SC SOUTH_CAROLINA, SD SOUTH_DAKOTA, TN TENNESSEE, TX TEXAS, UT UTAH,
    VT VERMONT, VA VIRGINIA, WA WASHINGTON, WV WEST_VIRGINIA, WI WISCONSIN, WY WYOMING
"""
STATES = frozenset(name.replace("_", " ") for name in _spellings(_STATES, 0))

_SMALL = """
    ONE FIRST, TWO SECOND, THREE THIRD, FOUR FOURTH, FIVE FIFTH, SIX SIXTH, SEVEN SEVENTH,
    EIGHT EIGHTH, NINE NINTH, TEN TENTH, ELEVEN ELEVENTH, TWELVE TWELFTH, THIRTEEN THIRTEENTH,
    FOURTEEN FOURTEENTH, FIFTEEN FIFTEENTH, SIXTEEN SIXTEENTH, SEVENTEEN SEVENTEENTH,
    EIGHTEEN EIGHTEENTH, NINETEEN NINETEENTH
"""
_TENS = ("TWENTY", "THIRTY", "FORTY", "FIFTY", "SIXTY", "SEVENTY", "EIGHTY", "NINETY")


def _numbers() -> dict[str, int]:
    small = {w: n for n, pair in enumerate(_SMALL.split(","), 1) for w in pair.split()}
    found = dict(small)
    for tens, word in enumerate(_TENS, 2):
        found[word] = found[f"{word[:-1]}IETH"] = tens * 10
        found |= {word + unit: tens * 10 + n for unit, n in small.items() if n < 10}
    return found


NUMBERS = _numbers()
_NUMERAL = re.compile(r"([0-9]{1,9})(?:ST|ND|RD|TH)?")
_DOTTED_DIRECTION = re.compile(r"\b([NS])\.([EW])\b")
_APOSTROPHES = re.compile("['`\u2018\u2019\u02bc\u00b4]")
_NOISE = re.compile(r"[^\w&@#/,()-]+|_")
_WORD = re.compile(r"[^\W_]+")


def clean(text: str) -> str:
    """Upper case with no accents, keeping only the punctuation that means something."""
    text = _APOSTROPHES.sub("", text)
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text.replace("\u00bd", " 1/2 "))
        text = "".join(c for c in text if not unicodedata.combining(c))
        text = re.sub("[\u2010-\u2015]", "-", text.replace("\u2044", "/"))
    text = _DOTTED_DIRECTION.sub(r"\1\2", text.upper())
    return " ".join(_NOISE.sub(" ", text).split())


def words_of(text: str) -> list[str]:
    return _WORD.findall(clean(text).replace("&", " AND ").replace("@", " AT "))


def is_street_ending(text: str) -> bool:
    """Whether it holds only such words as end a street's name: `CT`, `NORTH EAST`, `FR`."""
    words = words_of(text)
    return bool(words) and all(
        word in DIRECTIONS or word in ROAD_TYPES or word in ("CO", "FR", "FRTG", "FRONTAGE")
        for word in words
    )


def direction_of(words: list[str]) -> str:
    """NE for `NE`, `NORTHEAST` and `NORTH EAST`; empty if the words are no direction."""
    letters = "".join(DIRECTIONS.get(word, "?") for word in words)
    return letters if letters in DIRECTIONS.values() else ""


def leading_zeros(digits: str) -> int:
    return len(digits) - len(digits.lstrip("0") or "0")


def number_of(word: str) -> int | None:
    """9 for `9`, `09`, `9TH` and `NINTH`."""
    numeral = _NUMERAL.fullmatch(word)
    return int(numeral[1]) if numeral else NUMBERS.get(word)


def ordinal(number: int) -> str:
    endings = {} if 10 < number % 100 < 14 else {1: "ST", 2: "ND", 3: "RD"}
    return f"{number}{endings.get(number % 10, 'TH')}"


def squash(words: list[str] | tuple[str, ...]) -> str:
    """One spelling of a name, however its words are spaced and abbreviated."""
    parts: list[str] = []
    for at, word in enumerate(words):
        last = at == len(words) - 1
        number = number_of(word)
        if at and words[at - 1] in _TENS and words[at - 1] + word in NUMBERS:
            parts[-1] = str(NUMBERS[words[at - 1] + word])
        elif number is not None:
            parts.append(f".{number}" if parts and parts[-1][-1].isdigit() else str(number))
        elif word in ("ST", "STREET") and not last:
            parts.append("SAINT")
        elif word in DIRECTIONS.values() and len(words) > 1 and (last or not at):
            # Keeps N ASH apart from NASH, and MAIN E from MAINE.
            parts.append(f".{word}" if last else f"{word}.")
        else:
            parts.append(IN_FULL.get(word, word))
    return "".join(parts)


def name_key(text: str) -> str:
    """What two spellings of one place or town have in common."""
    words = [DIRECTIONS_IN_FULL.get(word, word) for word in words_of(text)]
    return squash(words[1:] if words[:1] == ["THE"] and words[1:] else words)
