import subprocess

import colgen
import pytest


def run_colgen(*words, given=None):
    return subprocess.run(["colgen", *map(str, words)], input=given, capture_output=True, check=True).stdout


@pytest.fixture(scope="session")
def command():
    return run_colgen


@pytest.fixture(scope="session")
def small():
    return colgen.read(run_colgen("generate", "routing", "--customers=15"))


@pytest.fixture(scope="session")
def large():
    """No run on it ends by itself within a test."""
    return colgen.read(run_colgen("generate", "routing", "--customers=400", "--long-routes"))


@pytest.fixture(scope="session", params=["routes", "day", "timetable", "run cut"])
def any_kind(request, small, tmp_path_factory):
    fleet = tmp_path_factory.mktemp("day") / "fleet.csv"
    match request.param:
        case "routes":
            return small
        case "day":
            return colgen.read(run_colgen("generate", "day", "--stops=6", "--fleet", fleet), fleet=fleet)
        case "timetable":
            return colgen.read(run_colgen("generate", "duties", "--trips=20"), rules="transit")
    return colgen.read(run_colgen("generate", "town", "--lines=1"), garage="Garage", transfer=12, customers=12)
