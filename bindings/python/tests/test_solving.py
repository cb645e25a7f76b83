import io
import json
import os
import pty
import signal
import subprocess
import sys
import threading
import zipfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import colgen
import pandas as pd
import pytest

ORDERS = b"Name,Lat,Lon,Opens,Closes,Service,Phone\nDepot,52,5,6:00,18:00,,\n<b>Mill</b>,52.1,5,8:00,8:00,10,0123\n"


def test_the_result_is_that_of_the_command(any_kind, command):
    result = colgen.solve(any_kind, seed=3)
    printed = json.loads(command("solve", "-", "--json", "--seed=3", given=any_kind.to_json().encode()))
    assert result.status == "optimal"
    assert result.report | {"seconds": 0, "root_seconds": 0} == printed | {"seconds": 0, "root_seconds": 0}
    assert any_kind.check(result) == colgen.Verdict(True, result.cost, [])
    assert set(any_kind.ids) <= set(result.schedule().id) or result.report["blocks"]


def test_a_plan_that_breaks_a_rule_is_told_why(small):
    verdict = small.check([[1, 2]])
    assert not verdict and verdict.cost is None and verdict.broken_rules


def test_the_schedule_has_times_and_the_users_columns():
    schedule = colgen.solve(colgen.read(ORDERS)).schedule()
    visit = schedule[schedule.order == 1].iloc[0]
    assert (visit.route, visit["name"], visit.Phone) == (1, "<b>Mill</b>", "0123")
    assert (visit.starts, visit.leaves) == (pd.Timedelta(hours=8), pd.Timedelta(hours=8, minutes=10))


def test_a_result_is_exported_and_drawn(tmp_path):
    result = colgen.solve(colgen.read(ORDERS))
    assert "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(result.export("xlsx"))).namelist()
    result.write(tmp_path / "plan.csv")
    assert result.instance.check(tmp_path / "plan.csv").cost == result.cost
    assert result._repr_html_().count("<img") == 2
    with pytest.raises(colgen.InputError, match="GTFS feed"):
        result.export("tods")
    with pytest.raises(colgen.InputError, match="names no format"):
        result.write(tmp_path / "plan.doc")


def test_a_result_without_a_plan_says_why():
    result = colgen.solve(colgen.read(ORDERS.replace(b"8:00,8:00", b"6:00,6:01")))
    assert (result.status, result.cost, result.gap) == ("infeasible", None, None)
    assert "&lt;b&gt;Mill" in result._repr_html_()
    with pytest.raises(ValueError, match="there is no plan"):
        result.schedule()


def test_a_plan_that_needs_an_answer_is_a_question():
    with pytest.raises(colgen.Question, match="longest_day"):
        colgen.solve(colgen.read(b"Name,Lat,Lon,Service\nDepot,52,5,\nFar,56,5,5\n"))


def test_a_locked_route_of_the_starting_plan_stays(small):
    start = [[id] for id in small.ids]
    result = colgen.solve(colgen.read(small.to_json().encode(), vehicles=15), start=start, lock=[2])
    assert result.plan[0] == ["2"] and len(result.plan) < 15


@pytest.mark.parametrize("options", [{"time_limit": 0}, {"threads": 0}, {"lock": [1]}, {"policy": "own"}, {"sed": 1}])
def test_a_bad_setting_is_refused(small, options):
    with pytest.raises(colgen.InputError):
        colgen.solve(small, **options)


def test_a_callback_stops_the_run_only_with_true(large):
    seen = []

    def watch(progress):
        seen.append(progress)
        return True if len(seen) >= 3 and progress.cost else len(seen)

    result = colgen.solve(large, on_progress=watch, threads=2)
    assert len(seen) >= 3 and result.seconds < 30 and not result.interrupted
    assert seen[-1].cost == result.cost == large.check(result).cost


def test_an_exception_in_a_callback_ends_the_run(large):
    with pytest.raises(ZeroDivisionError):
        colgen.solve(large, on_progress=lambda _: 1 / 0)


def test_ctrl_c_gives_the_best_plan(large):
    has_plan = threading.Event()

    def interrupt():
        has_plan.wait()
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt).start()
    result = colgen.solve(large, on_progress=lambda progress: progress.cost and has_plan.set())
    assert result.interrupted and result.seconds < 30 and large.check(result).valid


def test_the_gil_is_released(large):
    """If it were held, the other thread would get a turn only at the callbacks."""
    ticks, is_over = [], threading.Event()

    def tick():
        while not is_over.wait(0.001):
            ticks.append(None)

    calls = []
    threading.Thread(target=tick).start()
    colgen.solve(large, time_limit=1, on_progress=calls.append)
    is_over.set()
    assert len(ticks) > 3 * len(calls)


def test_a_process_pool_takes_instances_and_gives_results(small):
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
        results = list(pool.map(colgen.solve, [small, colgen.read(ORDERS)]))
    assert [result.cost for result in results] == [colgen.solve(small).cost, colgen.solve(colgen.read(ORDERS)).cost]
    assert len(results[1].schedule()) == 3


def test_the_bar_is_shown_only_on_a_terminal(large, tmp_path):
    (tmp_path / "large.json").write_text(large.to_json())
    program = [sys.executable, "-c", "import colgen; colgen.solve(colgen.read('large.json'), time_limit=0.5)"]
    assert subprocess.run(program, cwd=tmp_path, capture_output=True, check=True).stderr == b""
    ours, theirs = pty.openpty()
    subprocess.run(program, cwd=tmp_path, stderr=theirs, check=True, env=os.environ | {"TERM": "xterm"})
    os.set_blocking(ours, False)
    assert b"gap" in os.read(ours, 1 << 16)


def test_the_rest_of_a_day_goes_on_without_a_vehicle_that_has_broken_down():
    day = colgen.read(ORDERS + b"Inn,52.1,5.01,8:30,12:00,10,\n")
    morning = colgen.solve(day)
    assert morning.plan == [["<b>Mill</b>", "Inn"]]
    for now in ["8:05", 485, pd.Timedelta(hours=8, minutes=5)]:
        rest = colgen.solve(day.from_moment(morning, now, broken_down=[1]), start=morning)
        assert sorted(rest.plan) == [["<b>Mill</b>"], ["Inn"]]
    with pytest.raises(colgen.InputError, match="counts routes from 1"):
        day.from_moment(morning, "8:05", broken_down=[0])
