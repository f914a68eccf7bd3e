"""Commands on the reference files."""

from dataclasses import dataclass

from dispatch.language.grammar import EVERYONE, OPERATORS, Command, Fields, verb

MOST_WORDS = 10


@dataclass(frozen=True)
class LookUp(Command):
    file: str
    words: tuple[str, ...]


def _search_verb(name: str, file: str, help: str, roles: tuple[str, ...]) -> None:
    @verb(f"{name}[.words]", help, roles)
    def read(fields: Fields) -> Command:
        words = fields.rest().upper().replace(".", " ").replace(",", " ").split()
        if len(words) > MOST_WORDS:
            fields.wrong(f"OVER {MOST_WORDS} WORDS")
        return LookUp(file, tuple(words))


_search_verb("PF", "personnel", "search the personnel: name, skill, language", OPERATORS)
_search_verb("VF", "vehicles", "search the vehicles", OPERATORS)
_search_verb("RF", "roster", "search the duty roster", OPERATORS)
_search_verb("TD", "directory", "search the telephone directory", EVERYONE)
