import re

from django.db import migrations

from agency.migrations import _starter_codes

# code | MIR group | precedence | usual DPT | officers | hazard | name | search words
TYPES = """
ACC H|430|2||1||Hit and run|accident,collision,crash
ACC HI|420|1|C|2||Hit and run with injury|accident,collision,crash,pedestrian
ANIMAL|390|3||1||Animal|dog,barking,stray,livestock
BREATH|330|1|F|1||Trouble breathing|choking,asthma,short of breath
CARDIAC|330|0|C|1||Cardiac arrest|CPR,not breathing,no pulse,heart
DV|040|1||2|*|Domestic violence|spouse,partner,abuse
HANGUP|280|2||2||911 hang-up|abandoned call,disconnected
OD|330|1|C|2||Overdose|drugs,poisoning,pills
OPENLN|280|1||2||911 open line|silent call
PURSUIT|460|0||3|*|Pursuit|chase,fleeing,failure to yield
RECKL|460|2||1||Reckless driver|speeding,racing,road rage,wrong way
SHOOT|040|0|C|4|*|Shooting|person shot,gunshot wound,GSW
STAB|040|0|C|4|*|Stabbing|stabbed,knife,cutting
TRESP|170|3||2||Trespass|unwanted person,refusing to leave
WELF|390|2||2||Welfare check|well-being,check on
"""
#: For the starter types that were there already.
WORDS = {
    "ACC I": "accident,collision,wreck,MVA",
    "ACC N": "accident,collision,wreck,MVA",
    "ACC U": "accident,collision,wreck,MVA",
    "AID": "ambulance,EMS,chest pain,heart,stroke,seizure",
    "ALAR A": "burglar alarm",
    "ALAR S": "holdup alarm,panic alarm,duress",
    "ASLT": "battery,beating",
    "AUTO T": "stolen car,stolen vehicle",
    "BURG": "break-in,breaking and entering",
    "DAMG": "vandalism,graffiti",
    "DIST F": "domestic,argument",
    "DIST N": "loud,party,music",
    "DOA": "death,deceased",
    "DOWN": "unconscious,collapsed",
    "DRUNK": "intoxicated",
    "DWI": "DUI,drunk driver,impaired",
    "FIRE S": "house fire,building fire",
    "FIRE V": "car fire",
    "FRAUD": "scam,forgery,identity theft",
    "HARBR": "drowning,boat",
    "INJ": "fall,bleeding,bite",
    "KIDNAP": "abduction",
    "LARC": "theft,stolen,car prowl",
    "MENTL": "crisis,psychiatric",
    "RAPE": "sexual assault",
    "ROBB": "holdup,mugging,carjacking",
    "SHOP": "shoplifting,retail theft",
    "SHOTS": "shots fired,gunfire",
    "THREAT": "harassment,stalking",
    "WEAPN": "gun,knife,armed",
}


def letters(text):
    return re.sub(r"[\W_]", "", text.upper())


def add_todays_types(apps, schema_editor):
    """A code or a name that the agency has is left to it, and so is a type that it has renamed."""
    model = apps.get_model("agency", "EventType")
    types = model.objects
    starters = dict(line.split("|")[::3] for line in _starter_codes.TYPES.strip().splitlines())
    taken = {letters(text) for row in types.values_list("code", "name") for text in row}
    # An agency that has put its own list in place of the starters chooses which of these it wants.
    own_list = 2 * types.filter(code__in=starters, retired=False).count() < len(starters)
    for line in TYPES.strip().splitlines():
        code, group, precedence, dept, officers, hazard, name, words = line.split("|")
        if taken.isdisjoint((letters(code), letters(name))):
            new = model(code=code, name=name, mir_group=group, dept=dept, hazard=bool(hazard))
            new.precedence, new.officers = int(precedence), int(officers)
            new.search_words, new.retired = words.split(","), own_list
            types.bulk_create([new])
    for code, words in WORDS.items():
        untouched = types.filter(code=code, name=starters[code], search_words=[])
        untouched.update(search_words=words.split(","))


class Migration(migrations.Migration):
    dependencies = [("agency", "0012_search_words_and_questions")]
    operations = [migrations.RunPython(add_todays_types, migrations.RunPython.noop)]
