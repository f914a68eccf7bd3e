"""Finding the plates and names in a lookout's free text, and leaving its other words alone."""

import re

from addressing.lists.models import search_key

_PLATE = re.compile(r"(?=.*[0-9])(?=.*[A-Z])[A-Z0-9]{5,8}")
#: What else mixes letters and digits in a description.
_NO_PLATE = re.compile(
    r"""[0-9]+(ST|ND|RD|TH|S)                                               # 103RD, 1990S
    | [0-9]+(LBS?|KG|FT[0-9]*|IN|YRS?|YO[MF]?|YEARS?|MM|CAL|GA|CC|MPH|DOORS?|HRS?|AM|PM)
    | [WBHA][MF][AJ]?[0-9]{2}S? | (AGE|APT|UNIT|ROOM|DOB)[0-9]{1,4}[A-Z]?   # WMA30, APT12B
    | (HWY|US|SR|RTE?|I)[0-9]{1,3}[NSEW]?B? | [NSEW]B[0-9]{1,3}             # HWY101, NB405
    | (PC|VC|CVC|HS)[0-9]{3} | [0-9]+(PC|VC|CVC|HS)                         # statutes
    | [0-9]{1,2}[A-Z][0-9]{1,2}                                             # call signs
    | 4RUNNER | MAZDA[0-9] | MODEL[0-9] | GLOCK[0-9]+ | (RAM|GMC)[1-5]500 | [1-3]500HD
    | (ES|GS|GX|IS|LS|LX|NX|RX|ML|GL[ABCEKS]?|CL[AKS]|SLK?|GT)[2-6][0-9]0H? # models
    | [3-7][2-5][058](XI|CI|LI)""",
    re.VERBOSE,
)
#: It says that what follows is a plate, even in pieces or with no digit.
_LABELED = re.compile(
    r"\b(?:PLATES?|LICENSE|LIC|TAGS?|LP)\b(?:[ :#.]+(?:PLATE|NUMBER|NO|IS|OF)\b)*[ :#.]+"
    r"(?=([A-Z0-9][A-Z0-9 -]*))"
)
_PIECES = re.compile(
    r"(?:[A-Z]{2} (?=[A-Z0-9 ]{6}))??"  # the state
    r"([0-9] ?[A-Z]{3} ?[0-9]{3}|[A-Z]{1,3} [0-9]{3,5}|[0-9]{3,4} [A-Z]{3})\b"
)
#: The words of a description. Two of them together are not a name, and one is not a plate.
_ORDINARY = """
    BLACK WHITE GRAY SILVER RED BLUE GREEN BROWN TAN GOLD YELLOW ORANGE PURPLE MAROON BEIGE
    DARK LIGHT BLOND BLONDE CAR SEDAN COUPE PICKUP TRUCK VAN MINIVAN SUV WAGON MOTORCYCLE BICYCLE
    VEHICLE FORD CHEVY DODGE HONDA TOYOTA NISSAN JEEP MALE FEMALE MAN WOMAN BOY GIRL ADULT CHILD
    JUVENILE ASIAN HISPANIC YOUNG OLD TALL SHORT LONG THIN HEAVY HAIR EYES BEARD HAT CAP SHIRT
    JACKET COAT HOODIE PANTS JEANS SHOES ARMED DANGEROUS GUN KNIFE WANTED MISSING STOLEN SUSPECT
    DRIVER ROBBERY LAST SEEN NORTH SOUTH EAST WEST UNKNOWN UNK NONE PARTIAL COVERED PAPER STARTS
    STARTING BEGINS ENDS ENDING FRONT REAR PLATE AND WITH FOR THE NOT WAS FROM EXPIRED REVOKED"""
ORDINARY = frozenset(_ORDINARY.split())


def looks_like_a_plate(word: str) -> bool:
    return bool(_PLATE.fullmatch(word)) and not _NO_PLATE.fullmatch(word)


def plates_in(text: str) -> list[str]:
    """Each word that looks like a plate, and whatever the text itself calls one."""
    text = text.upper()
    words = (word.replace("-", "") for word in re.findall("[A-Z0-9]+(?:-[A-Z0-9]+)*", text))
    found = [word for word in words if looks_like_a_plate(word)]
    for after in _LABELED.findall(text):
        if pieces := _PIECES.match(after.replace("-", " ")):
            found.append(pieces[1].replace(" ", ""))
        elif 3 <= len(word := after.split()[0].replace("-", "")) <= 8 and word not in ORDINARY:
            found.append(word)
    return list(dict.fromkeys(found))


def names(text: str, last: str, first: str) -> bool:
    """Whether the text has FIRST LAST, perhaps with a middle name, or LAST, FIRST."""
    last, first = search_key(last), search_key(first.partition(" ")[0])
    if not (last and first) or {last, first} <= ORDINARY:
        return False
    # A comma stays as a word of its own, so that JOHN DOE, BROWN HAIR names no John Brown.
    words = [search_key(word) or "," for word in re.findall(r"[\w'\u2019]+|[,;:()/]", text)]
    spaced = f" {' '.join(words)} "
    surname, given = " ?".join(map(re.escape, last)), re.escape(first)
    middle = r"(\w )?" if last in ORDINARY else r"(\w+ )?"
    return bool(re.search(f" {given} {middle}{surname} | {surname} (, )?{given} ", spaced))
