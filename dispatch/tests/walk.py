"""Runs a state machine by seeded chance.

Hypothesis favors a few rules and simple values in each run, so in a run short enough for every
commit some verbs never succeeded. Here every rule is as likely as its weight says.
"""

from random import Random


def rule(*, weight=1, when=lambda machine: True, **arguments):
    """Each argument is a sequence to choose from, or a function of the random generator."""

    def mark(method):
        method.rule = weight, when, arguments
        return method

    return mark


def invariant(method):
    method.invariant = True
    return method


def walk(make_machine, *, runs, steps, missing):
    """A new rule changes every draw, so it goes on for as long again while `missing()` has any."""
    for seed in range(runs * 2):
        if seed >= runs and not missing():
            break
        chance, machine = Random(seed), make_machine()
        methods = [one for one in vars(type(machine)).values() if callable(one)]
        for _ in range(steps):
            ready = [one for one in methods if hasattr(one, "rule") and one.rule[1](machine)]
            [step] = chance.choices(ready, [one.rule[0] for one in ready])
            drawn = {
                name: source(chance) if callable(source) else chance.choice(source)
                for name, source in step.rule[2].items()
            }
            # Pytest shows these if the walk fails.
            print(seed, step.__name__, drawn)
            step(machine, **drawn)
            for check in (one for one in methods if hasattr(one, "invariant")):
                check(machine)
        machine.teardown()
    assert not missing()
