import itertools
import pickle
import subprocess
import sys

import colgen
import numpy as np
import pandas as pd
import pytest


def routes_on(distances, **vehicle):
    model = colgen.Model()
    model.add_depot()
    model.add_vehicle(**vehicle)
    model.add_stops(demand=np.ones(len(distances) - 1, dtype=np.int64))
    model.set_matrices(distances=distances)
    return model


@pytest.mark.parametrize("seed", range(10))
def test_one_vehicle_on_a_matrix_takes_the_tour_that_brute_force_finds(seed):
    distances = np.random.default_rng(seed).integers(1, 100, (7, 7))
    tours = ([0, *stops, 0] for stops in itertools.permutations(range(1, 7)))
    shortest = min(sum(distances[leg] for leg in itertools.pairwise(tour)) for tour in tours)
    result = colgen.solve(routes_on(distances, count=np.float64(1)))
    assert (result.status, result.cost, result.lower_bound) == ("optimal", shortest, shortest)


def test_matrices_read_back_as_they_were_given_also_after_pickling():
    distances = np.array([[0, 1.5, np.inf], [2, 0, 3], [4, 5.25, 0]])
    model = routes_on(distances.T.copy().T)
    model.set_matrices(times=2 * distances)
    for instance in (model.build(), pickle.loads(pickle.dumps(model.build()))):
        assert instance.distances().tolist() == distances.tolist()
        assert instance.times().tolist() == (2 * distances).tolist()


@pytest.mark.parametrize(
    ("distances", "message"),
    [
        (np.ones((3, 2)), "3 rows of 3"),
        (np.ones(3), "square matrix"),
        (np.full((3, 3), np.nan), r"distances\[0\]\[0\] is NaN"),
        (-np.ones((3, 3)), "must be from 0"),
    ],
)
def test_a_bad_matrix_is_refused(distances, message):
    with pytest.raises(colgen.InputError, match=message):
        routes_on(distances).build()


def test_a_bad_field_is_named_by_its_path():
    for fields, column in [({"demnad": 1}, "routes.stops[2].demnad"), ({"closes": np.nan}, "routes.stops[2].closes")]:
        model = routes_on(np.ones((3, 3)))
        model.add_stop(**fields)
        with pytest.raises(colgen.InputError) as caught:
            model.build()
        assert (caught.value.column, caught.value.row) == (column, None)


def test_arrays_of_different_lengths_are_refused():
    with pytest.raises(ValueError, match="one length"):
        colgen.Model().add_stops(x=[1, 2], y=[1])


def test_a_model_states_duties_with_places_and_from_blocks():
    timetable = colgen.Model(rules={"min_working": 0})
    mill, quay = timetable.add_place(id="Mill"), timetable.add_place(id="Quay")
    timetable.add_trips(start=[360, 440], end=[420, 500], from_=mill, to=quay)
    for minutes, duties in [(10, 1), (30, 2)]:
        timetable.set_matrices(transfers=[[0, minutes], [minutes, 0]])
        assert len(colgen.solve(timetable).duties) == duties

    buses = colgen.Model(garage="Yard", transfer=10, rule_set="us")
    for place in ("Yard", "Quay"):
        buses.add_place(id=place)
    buses.add_bus_trip(line="7", calls=[{"place": "Yard", "time": 360}, {"place": "Quay", "time": 400}])
    assert len(colgen.solve(buses).report["blocks"]) == 1


def test_an_instance_is_the_same_after_its_data_and_after_pickling(any_kind):
    for copy in (colgen.Instance.from_data(any_kind.data()), pickle.loads(pickle.dumps(any_kind))):
        assert copy.to_json() == any_kind.to_json()


def test_the_types_catch_a_wrong_field(tmp_path):
    lines = ["import colgen", "model = colgen.Model(most_vehicles=2)", "model.add_stop(x=1, y=2, demand=3)"]
    lines += ["model.add_stop(demnad=3)", "colgen.solve(model, method='fast')", "colgen.read('a.csv', capacity=8)"]
    (tmp_path / "use.py").write_text("\n".join(lines))
    output = subprocess.run([sys.executable, "-m", "mypy", "use.py"], cwd=tmp_path, capture_output=True, text=True)
    assert [line.split(":")[1] for line in output.stdout.splitlines() if ": error:" in line] == ["4", "5"]


def test_a_matrix_keeps_its_labels_its_unit_of_time_and_its_mask():
    model = colgen.Model()
    model.add_depot()
    model.add_vehicle()
    model.add_stops(id=["A", "B"], service=np.array([5, 6], dtype="m8[m]").astype("m8[ns]"))
    values, ids = np.array([[0, 10, 50], [51, 0, 11], [12, 52, 0]]), ["Depot", "A", "B"]
    labelled = pd.DataFrame(values, index=ids, columns=ids)
    model.set_matrices(distances=labelled.sort_index(), times=(60 * values).astype("m8[s]"))
    instance = model.build()
    assert instance.distances().tolist() == instance.times().tolist() == values.tolist()
    assert [stop["service"] for stop in instance.data()["routes"]["stops"]] == [5, 6]
    model.set_matrices(distances=np.ma.masked_equal(values, 10))
    assert model.build().distances()[0, 1] == np.inf
    model.set_matrices(distances=labelled.rename(index={"B": "C"}))
    with pytest.raises(colgen.InputError, match='none for "B"'):
        model.build()
