"""Each scenario takes a room that has not started, and how often to repeat its failure."""

from collections.abc import Callable
from functools import partial

from drill import disk, failover, imports, jobs, kills, restore, stalls
from drill.room import Room
from drill.servers import replicated

REDIS_AWAY_SECONDS = 60
DISK_FULL_SECONDS = 10


def _kill(part: str, room: Room, times: int) -> None:
    with room.working():
        for _ in range(times):
            if part == "everything":
                kills.kill_everything(room)
            else:
                kills.kill_part(room, part)
        jobs.await_scheduler(room)


def _redis_away(room: Room, times: int) -> None:
    with room.working():
        kills.hold_redis_away(room, REDIS_AWAY_SECONDS)
        jobs.await_scheduler(room)


def _full_disk(room: Room, times: int) -> None:
    with disk.on_small_disk(room.cad), room.working():
        for crash in (False, True):
            disk.fill_disk(room, DISK_FULL_SECONDS, crash=crash)
        jobs.await_scheduler(room)


def _lose(loss: Callable[..., None], count: int, room: Room, times: int) -> None:
    with replicated(room, count) as servers, room.working():
        for silently in (True, False):
            loss(room, servers, silently=silently)
            jobs.await_worker(room)


def _stopped_holder(room: Room, times: int) -> None:
    with room.working():
        for _ in range(min(times, 3)):
            for script in (stalls.WRITE_LOCK, stalls.UNIT_ROW):
                stalls.stop_a_holder(room, script)


def _long_jobs(room: Room, times: int) -> None:
    with room.working():
        stalls.flood_with_jobs(room)


def _restore(room: Room, times: int) -> None:
    with room.working():
        restore.back_up_under_load(room)
        restore.move_to_a_restored_copy(room)


SCENARIOS: dict[str, Callable[[Room, int], None]] = {
    "kill-web": partial(_kill, "web"),
    "kill-worker": partial(_kill, "worker"),
    "kill-redis": partial(_kill, "redis"),
    "kill-postgres": partial(_kill, "postgres"),
    "kill-everything": partial(_kill, "everything"),
    "redis-away": _redis_away,
    "full-disk": _full_disk,
    "primary-lost": partial(_lose, failover.lose_primary, 2),
    "standby-lost": partial(_lose, failover.lose_standby, 2),
    "primary-of-3-lost": partial(_lose, failover.lose_primary, 3),
    "standby-of-3-lost": partial(_lose, failover.lose_standby, 3),
    "restore": _restore,
    "imports": imports.beside_hand_edits,
    "stopped-holder": _stopped_holder,
    "long-jobs": _long_jobs,
}
