"""The kinds of call that the demo makes up. No name in them is a person's."""

from dataclasses import dataclass, field
from random import Random


@dataclass(frozen=True)
class Story:
    type: str
    weight: float
    remark: str
    #: The codes that a unit may clear it with.
    endings: tuple[str, ...]
    form: dict[str, str] = field(default_factory=dict)
    units: int = 1
    update: str = ""
    #: The code that a fire company clears it with.
    fire_ending: str = "741K"
    #: The commands that list its people and vehicles, with a gap for the event's number.
    parties: tuple[str, ...] = ()


STORIES = (
    Story("DIST N", 6, "LOUD PARTY NEXT DOOR, THIRD NIGHT RUNNING", ("244I", "244H")),
    Story("PARK", 4, "BLOCKING THE DRIVEWAY", ("470E", "470K"), {"VEH": "WHITE PICKUP"}),
    Story(
        "SUSP", 6, "TRYING CAR DOORS ALONG THE BLOCK", ("283G", "282K"),
        {"SUSP": "MALE 20S, GRAY HOOD, BACKPACK", "DIR": "NORTH ON FOOT"},
        update="CALLER NOW SEES HIM IN THE ALLEY",
        parties=("NP.{}.SUSPECT.AGE=20S.SEX=M.DESC=GRAY HOOD, BACKPACK",),
    ),
    Story("ALAR A", 4, "BELL RINGING FOR TEN MINUTES, NOBODY SEEN", ("211R", "211K"), units=2),
    Story(
        "BURG", 3, "CAME HOME TO FIND THE REAR WINDOW BROKEN", ("051C", "052C"),
        {"SEE": "CALLER IN FRONT"},
    ),
    Story("LARC", 4, "LAPTOP TAKEN FROM A PARKED CAR OVERNIGHT", ("062C", "065C")),
    Story("SHOP", 2, "STORE STAFF ARE HOLDING ONE, COOPERATIVE", ("064A", "064B")),
    Story(
        "ACC N", 4, "TWO CARS, PULLED TO THE SIDE, ARGUING", ("430K", "430E"),
        {"VEH": "BLUE SEDAN, SILVER VAN"},
        parties=("NV.{}.CALLER.DEMO101.COLOR=BLUE", "NV.{}.OTHER.DEMO102.COLOR=SILVER"),
    ),
    Story(
        "ACC I", 2, "CAR AND BICYCLE, RIDER DOWN BUT TALKING", ("420C",), units=2,
        update="SECOND CALLER SAYS ONE LANE IS BLOCKED",
    ),
    Story(
        "DIST F", 3, "SHOUTING AND THINGS BREAKING UPSTAIRS", ("241I", "241A"), units=2,
        update="GONE QUIET, ONE HAS LEFT ON FOOT",
    ),
    Story(
        "DIST X*", 1, "FOUR FIGHTING IN THE CAR PARK", ("242I", "042A"), {"WPN": "BOTTLE"}, units=2
    ),
    Story("AUTO T", 2, "TAKEN FROM THE STREET SINCE NOON", ("071C",), {"VEH": "RED HATCHBACK"}),
    Story("DOWN", 2, "LYING ON THE SIDEWALK, BREATHING", ("330L", "230K")),
    Story("PROWL", 2, "SOMEONE IN THE BACKYARD WITH A FLASHLIGHT", ("160K", "160G"), units=2),
    Story("WELF", 2, "NEIGHBOR NOT SEEN FOR THREE DAYS, MAIL PILING UP", ("390K",), units=2),
    Story("HANGUP", 2, "HUNG UP, NO ANSWER ON CALLING BACK", ("282K", "282R")),
    Story("TRESP", 2, "ASKED TO LEAVE THE STORE AND WILL NOT", ("170H", "170I")),
    Story(
        "DV*", 1, "PUSHED BY A PARTNER, WHO IS STILL INSIDE", ("041A", "041C"), units=2,
        update="CALLER IS NOW AT A NEIGHBOR'S",
        parties=("NP.{}.VICTIM.DEMO, ONE.AGE=31", "NP.{}.SUSPECT.DEMO, TWO.03/04/1990"),
    ),
    Story(
        "ACC H", 1, "STRUCK A PARKED CAR AND DROVE OFF", ("430C",),
        {"VEH": "GREEN SUV, FRONT DAMAGE", "DIR": "EAST"},
        parties=("NV.{}.SUSPECT.DEMO777.COLOR=GREEN.DESC=SUV", "NP.{}.WITNESS.DEMO, THREE"),
    ),
    Story("DAMG", 2, "FRESH GRAFFITI ON THE SIDE WALL", ("131C",)),
)  # fmt: skip

#: Only in the generated history, so that every line of a crime return has something on it.
RARE_STORIES = (
    Story("ROBB*", 0.5, "CASH TAKEN, SUSPECT JUST LEFT", ("031C", "032C", "031A"), units=3),
    Story("ASLT", 1.5, "STRUCK IN AN ARGUMENT", ("041C", "041A", "042C", "042A"), units=2),
    Story("RAPE", 0.06, "VICTIM IS AT THE HOSPITAL", ("020C",)),
    Story("HOM", 0.01, "FOUND BY A NEIGHBOR", ("010C", "010A"), units=3),
    Story("ARSON", 0.08, "BINS SET ALIGHT, NOW OUT", ("090C",)),
    Story("FRAUD", 0.7, "CARD USED BY SOMEONE ELSE", ("100C",)),
)

FIRE_STORIES = (
    Story(
        "FIRE S", 4, "SMOKE FROM THE ROOF, EVERYONE SAID TO BE OUT", ("480L",), {"DPT": "C"},
        update="FLAMES NOW SHOWING AT THE REAR", fire_ending="711K",
    ),
    Story("FIRE V", 2, "CAR BURNING AT THE CURB", ("480L",), {"DPT": "F"}, fire_ending="712K"),
    Story("GAS", 1, "STRONG SMELL BY THE METER", ("480L",), {"DPT": "F"}, fire_ending="731K"),
    Story("BREATH", 1, "SHORT OF BREATH, AWAKE", ("330L",), {"DPT": "F"}, fire_ending="721K"),
    Story("AID", 2, "CHEST PAIN, AWAKE AND TALKING", ("330L",), {"DPT": "F"}, fire_ending="721K"),
)  # fmt: skip

BY_TYPE = {story.type.rstrip("*"): story for story in (*STORIES, *FIRE_STORIES)}


def make_up_call(
    random: Random, location: str, stories: tuple[Story, ...] = STORIES
) -> dict[str, str]:
    [story] = random.choices(stories, [story.weight for story in stories])
    # 555-0100 to 555-0199 are set aside for fiction.
    caller = {"NAM": f"CALLER {random.randint(10, 99)}", "PHN": f"555-01{random.randint(0, 99):02}"}
    return {"LOC": location, "TYPE": story.type, "RE": story.remark} | caller | story.form
