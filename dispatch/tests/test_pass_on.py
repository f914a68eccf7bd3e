"""One watch's note reaches the next."""

from dispatch.passon.models import PassOnLine


def test_the_note_greets_each_log_on_and_nobody_overwrites_anothers_line(room):
    room.do("N", "PN.Bridge shut until 06:00. Use Dune.")
    room.do("P1", "PN.TRUNK 3 IS NOISY")
    room.do("S", "LO.S")
    newer, older = room.do("S", "LT.702.S")["lines"]
    assert "TRUNK 3" in newer and "Use Dune." in older and "BY 701" in older
    room.do("S", f"PX.{PassOnLine.objects.first().pk}")
    assert room.do("P2", "PN")["lines"] == [older]
