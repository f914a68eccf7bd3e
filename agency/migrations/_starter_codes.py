"""The code tables of a new installation, after Seattle's of 1973, with fire codes added.

Released migrations call this module, so it never changes and imports nothing of cadweb's. A new
starter row belongs in a new migration.
"""

from typing import Any

# code | MIR group | default precedence | name
TYPES = """
ABAND|410|4|Abandoned car
ACC I|420|1|Injury crash
ACC N|430|3|Non-injury crash
ACC U|430|2|Crash, injuries unknown
AID|330|1|Medical aid
ALAR A|210|1|Audible alarm
ALAR F|740|1|Fire alarm
ALAR S|210|1|Silent alarm
ALAR U|210|1|Alarm, kind unknown
ARSON|090|1|Arson
ASLT|040|2|Assault
AUTO L|320|4|Auto locate
AUTO P|070|4|Licence plates
AUTO R|070|3|Auto recovery
AUTO T|070|3|Auto theft
AUTOTR|070|3|Auto theft and recovery
BOMB|090|1|Bomb
BURG|050|2|Burglary
CHILD|150|2|Child neglect or abuse
DAMG|130|3|Damage
DIST F|240|2|Family disturbance
DIST J|240|3|Juvenile disturbance
DIST N|240|4|Noise
DIST O|240|3|Other disturbance
DIST P|240|3|Keep the peace
DIST X|240|1|Fight
DOA|330|2|Dead body
DOWN|330|1|Person down
DRUNK|230|3|Drunk person
DWI|450|2|Driving while intoxicated
EXPLO|090|0|Explosion
FIRE|350|1|Fire
FIRE O|710|1|Outdoor fire
FIRE S|710|1|Structure fire
FIRE V|710|1|Vehicle fire
FOUND|360|3|Person found
FRAUD|100|3|Fraud
GAS|730|1|Gas leak
HARBR|350|1|Water emergency
HAZ|350|2|Hazard
HAZMAT|730|1|Hazardous material
HELP|510|0|Help the officer
HOM|010|0|Homicide
INJ|330|1|Injured person
JUV P|360|3|Runaway pickup
JUV R|360|3|Runaway
KIDNAP|110|1|Kidnapping
LARC|060|3|Larceny
MENTL|220|2|Mental health
MINOR|230|3|Minor drinking
MISC|170|3|Misdemeanour
MISS|360|3|Missing person
NUIS|250|4|Mischief
OPEN|260|3|Open premise
PARK|470|4|Parking
PHONE|140|4|Nuisance calls
PREMIS|270|3|Premise check
PROP|370|4|Lost or found property
PROWL|160|2|Prowler
PURSE|060|1|Purse snatch
RAPE|020|1|Rape
RESCUE|720|1|Rescue
ROBB|030|0|Robbery
RW|270|4|Request to watch
SEX|140|2|Sex offence
SHOP|060|3|Shoplift
SHOTS|240|0|Gunshots
SICK|330|1|Sick person
SMOKE|740|2|Smell of smoke
SUIC|380|1|Suicide or attempt
SUSP|280|3|Suspicious
SVC O|310|3|Assist another agency
SVC P|390|4|Assist the public
SVC S|520|2|Assist an officer
THREAT|040|2|Threats
TILL T|060|2|Till tap
TRAF|460|3|Traffic
UNK|240|2|Unknown trouble
VICE|120|3|Vice
WEAPN|290|1|Weapon
"""
ALWAYS_A_HAZARD = {"WEAPN"}

MIR_HEADINGS = {
    "030": "Robbery", "040": "Assault", "050": "Burglary", "060": "Larceny", "070": "Auto",
    "130": "Damage", "210": "Alarm", "240": "Disturbance", "280": "Suspicious", "290": "Weapon",
    "310": "Assist", "350": "Hazard", "360": "Persons", "910": "Assigned", "920": "Unassigned",
    "930": "Break",
    "710": "Fire", "720": "Aid and rescue", "730": "Hazardous condition", "740": "No fire",
}  # fmt: skip

MIR_CODES = {
    "010": "Homicide", "020": "Rape", "031": "Robbery, armed", "032": "Robbery, strong-arm",
    "041": "Assault, simple or threats", "042": "Assault, aggravated",
    "051": "Burglary, residence", "052": "Burglary, other",
    "061": "Larceny, auto parts", "062": "Larceny from a car", "063": "Purse snatch",
    "064": "Shoplift", "065": "Larceny, other",
    "071": "Auto theft", "072": "Auto theft and recovery", "073": "Auto recovery",
    "074": "Licence plates", "090": "Arson, bomb or explosion", "100": "Fraud",
    "110": "Kidnapping", "120": "Vice", "131": "Vandalism", "132": "Damage, other",
    "140": "Sex offence", "150": "Child abuse or neglect", "160": "Prowler",
    "170": "Other misdemeanour", "190": "Warrant arrest",
    "211": "Burglary alarm", "212": "Robbery alarm", "213": "Alarm, other",
    "220": "Mental health", "230": "Drunkenness", "231": "Minor drinking",
    "241": "Family disturbance", "242": "Fight", "243": "Juvenile disturbance", "244": "Noise",
    "245": "Disturbance, other", "250": "Mischief", "260": "Open door", "270": "Premise check",
    "281": "Suspicious car", "282": "Suspicious circumstances", "283": "Suspicious person",
    "291": "Weapon, gun", "292": "Weapon, other",
    "311": "Assist a police agency", "312": "Assist another agency", "320": "Locate auto",
    "330": "Casualty", "351": "Fire hazard", "352": "Water hazard", "353": "Hazard, other",
    "361": "Person found", "362": "Person missing", "363": "Runaway",
    "370": "Property lost or found", "380": "Suicide or attempt", "390": "Assist the public",
    "410": "Abandoned car", "420": "Injury crash", "430": "Non-injury crash",
    "440": "Assist a motorist", "450": "DWI", "460": "Moving violation", "470": "Parking",
    "480": "Traffic control", "490": "Traffic hazard",
    "510": "Help the officer", "520": "Assist the officer",
    "711": "Structure fire", "712": "Vehicle fire", "713": "Outdoor fire",
    "721": "Medical aid", "722": "Rescue", "731": "Gas leak", "732": "Hazardous material",
    "741": "Fire alarm, no fire", "742": "Smoke, no fire",
    "911": "Meeting", "912": "Court", "913": "Hospital guard", "914": "Prisoner escort",
    "915": "Other escort", "916": "Watch request", "917": "Stakeout", "918": "Warrant service",
    "919": "Other assignment", "921": "Out of car", "922": "No answer",
    "931": "Meal", "932": "Coffee", "933": "Garage", "934": "Station",
    "990": "Traffic stop", "997": "Call held on a paper card", "999": "Ended during an outage",
}  # fmt: skip

DISPOSITIONS = {
    "A": "Arrest", "B": "Citation with a case", "C": "Report, no arrest", "E": "Citation",
    "F": "Follow-up report", "G": "Field interview", "H": "Warning", "I": "Order restored",
    "K": "Service rendered", "L": "Service with another agency", "P": "No such address",
    "Q": "Outside jurisdiction", "R": "False call", "S": "Cancelled by radio",
    "T": "Cancelled by the citizen", "X": "Backup unit", "Z": "Outage",
}  # fmt: skip
ISSUE_A_CASE = {"A", "B", "C"}
#: The types that need more than one officer.
OFFICERS = {
    2: "ACC I,ACC U,ALAR A,ALAR S,ALAR U,ARSON,ASLT,BURG,CHILD,DIST F,DIST O,DIST P,DOWN,DWI,HARBR,"
    "MENTL,OPEN,PROWL,PURSE,RAPE,SUIC,THREAT,TILL T,UNK",
    3: "BOMB,DIST X,KIDNAP",
    4: "EXPLO,HELP,HOM,ROBB,SHOTS",
}
EQUIPMENT = {"HARBR": ["BOAT"]}


def install_needs(apps: Any, schema_editor: Any = None) -> None:
    """Say what the starter types need."""
    types = apps.get_model("agency", "EventType").objects
    for officers, codes in OFFICERS.items():
        types.filter(code__in=codes.split(",")).update(officers=officers)
    for code, equipment in EQUIPMENT.items():
        types.filter(code=code).update(equipment=equipment)


def install(apps: Any, schema_editor: Any = None) -> None:
    """Add the starter codes that are missing. `apps` is an app registry, as in a migration."""

    def add(model_name: str, rows: list[dict[str, Any]]) -> None:
        model = apps.get_model("agency", model_name)
        model.objects.bulk_create([model(**row) for row in rows], ignore_conflicts=True)

    types = [line.split("|") for line in TYPES.strip().splitlines()]
    add(
        "EventType",
        [
            {"code": c, "mir_group": g, "precedence": p, "name": n, "hazard": c in ALWAYS_A_HAZARD}
            for c, g, p, n in types
        ],
    )
    mir = MIR_HEADINGS | MIR_CODES
    add("MirCode", [{"code": c, "name": n, "heading": c in MIR_HEADINGS} for c, n in mir.items()])
    add(
        "Disposition",
        [{"code": c, "name": n, "issues_case": c in ISSUE_A_CASE} for c, n in DISPOSITIONS.items()],
    )


DEPTS = {"F": "AID,ALAR F,FIRE O,FIRE V,GAS,SMOKE", "C": "FIRE,FIRE S,HAZMAT,RESCUE"}


def install_depts(apps: Any, schema_editor: Any = None) -> None:
    for dept, codes in DEPTS.items():
        types = apps.get_model("agency", "EventType").objects
        types.filter(code__in=codes.split(",")).update(dept=dept)
