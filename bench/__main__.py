import argparse
import os
import platform
from importlib import import_module

#: Each names a module here whose `measure()` yields figures.
SECTIONS = (
    "city",
    "memory",
    "shortcuts",
    "verify",
    "geofile",
    "recommend",
    "reports",
    "hypercube",
    "simulation",
    "paint",
    "timeline",
)


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="bench", description="docs/performance.md has the method."
    )
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; default: all")
    names = parser.parse_args().sections or SECTIONS
    if unknown := set(names) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    print(
        f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()},"
        f" load {os.getloadavg()[0]:.1f} at the start"
    )
    for name in names:
        for figure in import_module(f"bench.{name}").measure():
            print(figure, flush=True)


main()
