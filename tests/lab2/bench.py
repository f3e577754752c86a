"""Small systems for the rig, each written in a few lines."""

import json

from aerorel import lab2

# Any system needs two outcomes. These come from two gauges that stand apart from the rest.
_FRAME = """
format = 2
name = "Bench"
aircraft = "none"
tau = 2
subsystem = "other"
description = "A test."
conditions.K = {{ name = "k", when = "g1.dead", outcome = "mission loss", reason = "r" }}
conditions.L = {{ name = "l", when = "g2.dead", outcome = "accident", reason = "r" }}
{conditions}
{more}
[parts]
g1 = "air.gauge"
g2 = "air.gauge"
{parts}
[connections]
{lines}
"""


def bench(folder, parts, conditions, more="", **lines):
    """`conditions` gives each letter's text. `lines` gives the chains, with ; between them."""
    chains = {line.rstrip("_"): text.split(";") for line, text in lines.items()}
    chains["feedback"] = [*chains.get("feedback", []), "g1 > g2"]
    text = _FRAME.format(
        parts="\n".join(part.strip() for part in parts.split(";")),
        lines="\n".join(f"{line} = {json.dumps(listed)}" for line, listed in chains.items()),
        more=more,
        conditions="\n".join(
            f'conditions.{letter} = {{ name = "{when}", when = "{when}", outcome = "accident",'
            ' reason = "r" }'
            for letter, when in conditions.items()
        ),
    )
    path = folder / f"{len(list(folder.iterdir())) + 20}-bench.toml"
    path.write_text(text, encoding="utf-8")
    return lab2.read_system(path)


def letters(system, failed, design=None):
    return "".join(sorted(c.letter for c in system.test(failed, design).conditions))
