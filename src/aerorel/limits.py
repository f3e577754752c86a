"""The largest input accepted. docs/limits.md lists these for users."""

from aerorel.errors import LimitError

FILE_BYTES = 50_000_000
UNZIPPED_BYTES = 1_000_000_000
TABLE_CELLS = 1_000_000
NOTATION_CHARACTERS = 1_000_000
NESTING = 20_000
BOXES = 100_000
TREE_NODES = 200_000
PRIORITY_INPUTS = 60
WEIGHED_SETS = 5_000
SYSTEM_PARTS = 500
RIG_MODES = 300
RIG_CHANGES = 16
RIG_FAILURES = 12
VOTING_STATES = 5_000_000
STANDBY_UNITS = 30
STANDBY_LAWS = 3
DIAGRAM_VARIABLES = 25_000
DIAGRAM_NODES = 8_000_000
ANALYSED_NODES = 1_000_000
LISTED_SETS = 200_000
LISTED_NAMES = 5_000_000
DRAWN_BOXES = 2_000
EQUATION_TERMS = 120
SIMULATED_LIVES = 2_000_000_000
VARIANTS = 1_000
SUBMITTED_FILES = 20_000
FORMULA_CHARACTERS = 2_000
FORMULA_NESTING = 50
WRITTEN_CHARACTERS = 20_000


def check(amount: float, limit: int, what: str, advice: str = "") -> None:
    """Refuse an amount past its limit."""
    if amount > limit:
        shown = f"{amount:,}" if amount < 10**15 else "over 10^15"
        raise LimitError(f"Too many {what}: {shown}, and the limit is {limit:,}. {advice}".strip())
