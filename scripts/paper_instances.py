"""The routing instances of the RLHH paper: those that the user supplies, or generated stand-ins."""

import re
import subprocess
import sys
from pathlib import Path

from runs import COLGEN

SOURCES = """Solomon's 56 instances of 100 customers are at
  https://www.sintef.no/projectweb/top/vrptw/solomon-benchmark/100-customers/
and Gehring and Homberger's of 200, 400 and 600 customers at
  https://www.sintef.no/projectweb/top/vrptw/homberger-benchmark/
Unpack them into a folder, and give that with --instances. To try it without them, add --generated."""
# For each of Solomon's classes: its number of instances, the capacity, and the sum of the demands.
CLASSES = {
    "C1": (9, 200, 1810),
    "C2": (8, 700, 1810),
    "R1": (12, 200, 1458),
    "R2": (11, 1000, 1458),
    "RC1": (8, 200, 1724),
    "RC2": (8, 1000, 1724),
}
LAYOUTS = {"C": "clustered", "R": "random", "RC": "mixed"}
# The classes and sizes of Table 7.
LARGER = [(name, size) for name in ("C1", "C2") for size in (200, 400, 600)]

# By an instance's name in capitals, its file.
Instances = dict[str, Path]


def solomons_names() -> list[tuple[str, str]]:
    """Each with its class."""
    return [(f"{name}{number:02}", name) for name, (count, *_) in CLASSES.items() for number in range(1, count + 1)]


def of_class(instances: Instances, name: str, size: int = 100) -> list[Path]:
    """`name` may also be that of one instance."""
    pattern = rf"{name}_{size // 100}_\d+" if size > 100 else rf"{name}\d*"
    return [file for own, file in sorted(instances.items()) if re.fullmatch(pattern, own)]


def fault_in(file: Path, name: str, size: int) -> str | None:
    """Why a file is no instance of this class and size."""
    rows = [line.split() for line in file.read_text(encoding="latin-1").splitlines()]
    figures = [[float(word) for word in row] for row in rows if row and all(re.fullmatch(r"[\d.]+", it) for it in row)]
    stops, capacities = [row for row in figures if len(row) == 7], [row[1] for row in figures if len(row) == 2]
    _, capacity, demand = CLASSES[name]
    if len(stops) != size + 1:
        return f"it has {max(len(stops) - 1, 0)} customers in Solomon's format, and not {size}"
    if capacities != [capacity]:
        return f"its capacity is not {capacity}"
    if size == 100 and sum(row[3] for row in stops) != demand:
        return f"its demands do not add up to {demand}"
    return None


def supplied(folder: Path) -> Instances:
    """The files anywhere below `folder`. It ends the program with every one that is missing or is not what its name says."""
    found = {file.stem.upper(): file.resolve() for file in sorted(folder.rglob("*")) if file.suffix.lower() == ".txt"}
    wanted = [(own, of_class(found, own), name, 100) for own, name in solomons_names()]
    wanted += [(f"{name}_{size // 100}_1", of_class(found, name, size), name, size) for name, size in LARGER]
    missing = [own for own, files, *_ in wanted if not files]
    faults = [f"{folder} lacks {', '.join(missing)}."] if missing else []
    faults += [f"{it}: {cause}." for _, files, *own in wanted for it in files if (cause := fault_in(it, *own))]
    if faults:
        sys.exit("\n".join([*faults, SOURCES]))
    return found


def generated(folder: Path) -> Instances:
    """A random instance of the like layout and size under each name."""
    folder.mkdir(parents=True, exist_ok=True)
    wanted = [(own, name, 100) for own, name in solomons_names()]
    wanted += [(f"{name}_{size // 100}_{number}", name, size) for name, size in LARGER for number in (1, 2)]
    instances = {own: folder / f"like-{own}.txt" for own, *_ in wanted}
    for seed, (own, name, size) in enumerate(wanted, 1):
        flags = [f"--customers={size}", f"--layout={LAYOUTS[name[:-1]]}", f"--seed={seed}", "-o", instances[own]]
        subprocess.run([COLGEN, "generate", "routing", *flags, *(["--long-routes"] * name.endswith("2"))], check=True)
    return instances
