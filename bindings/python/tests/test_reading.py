import datetime
import io
import pickle

import colgen
import numpy as np
import pandas as pd
import pytest

ORDERS = """Order no,Name,Lat,Lon,Weight (kg),Opens,Closes,Service (min)
,Depot,52,5,,6:00,18:00,
1001,"Mill, old",52.1,5,5,8:00,9:30,10
1002,Café Süd,52,5.1,4.5,,,5
"""


def orders():
    return pd.read_csv(io.StringIO(ORDERS))


def stops(instance):
    return instance.data()["routes"]["stops"]


def test_a_path_bytes_and_a_frame_give_the_same_instance(tmp_path):
    (tmp_path / "orders.csv").write_text(ORDERS, encoding="utf-8")
    sources = [tmp_path / "orders.csv", str(tmp_path / "orders.csv"), ORDERS.encode(), orders()]
    first, *others = (colgen.read(source, capacity=8) for source in sources)
    assert first.ids == ["1001", "1002"]
    assert [other.data() for other in others] == [first.data()] * 3


def test_a_frame_is_read_whichever_types_and_index_it_has():
    timed, clocked = orders(), orders()
    timed[["Opens", "Closes"]] = timed[["Opens", "Closes"]].apply(lambda column: pd.to_timedelta(column + ":00"))
    clocked["Opens"] = [datetime.time(6), datetime.time(8), None]
    frames = [timed, clocked, orders().set_index("Name"), orders().convert_dtypes(), orders().set_axis([7, 7, 7])]
    for frame in frames:
        assert stops(colgen.read(frame, capacity=8)) == stops(colgen.read(orders(), capacity=8))


def test_an_error_names_the_row_by_its_label_and_survives_pickling():
    frame = orders().set_axis(["a", "b", "c"]).astype({"Weight (kg)": object})
    frame.loc["b", "Name"], frame.loc["c", "Weight (kg)"] = "Two\nlines", "heavy"
    with pytest.raises(colgen.InputError) as caught:
        colgen.read(frame, capacity=8, columns={"demand": "Weight (kg)"})
    error = pickle.loads(pickle.dumps(caught.value))
    assert (type(error), error.row, error.column) == (colgen.InputError, "c", "Weight (kg)")
    assert "heavy" in error.cause and str(error).startswith("row c, Weight (kg): ")


def test_a_question_names_the_keyword_that_answers_it():
    with pytest.raises(colgen.Question, match="capacity=") as caught:
        colgen.read(orders())
    assert caught.value.options == ("capacity",)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"capacty": 8}, 'no option "capacty"; the nearest is "capacity"'),
        ({"capacity": "8"}, "capacity: .*expected a number"),
        ({"capacity": float("nan")}, "capacity: .*nan"),
        ({"as_in_version_2": True}, "no option"),
        ({"capacity": 8, "columns": {"weight": "Lat"}}, "unknown value `weight`"),
    ],
)
def test_a_bad_option_is_refused(options, message):
    with pytest.raises(colgen.InputError, match=message):
        colgen.read(orders(), **options)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent.csv"):
        colgen.read(tmp_path / "absent.csv")


def test_a_fleet_and_a_matrix_may_be_frames():
    places = pd.DataFrame({"name": ["Depot", "A", "B"], "demand": [0, 1, 1]})
    fleet = pd.DataFrame({"Vehicle": ["Van"], "Capacity": [2], "Fixed cost": [10]})
    matrix = np.array([[0, 1, 7], [7, 0, 2], [3, 7, 0]])
    labelled = pd.DataFrame(matrix, index=places.name, columns=places.name).iloc[::-1, ::-1]
    for distances in (matrix, labelled):
        result = colgen.solve(colgen.read(places, fleet=fleet, distances=distances))
        assert (result.cost, result.plan) == (16, [["A", "B"]])


def test_a_saved_mapping_answers_for_a_frame(command, tmp_path):
    frame, mapping = orders().rename(columns={"Weight (kg)": "Zork"}), tmp_path / "mapping.json"
    flags = ["--column=demand=Zork", "--capacity=8", "--save-mapping", mapping]
    command("convert", "-", *flags, given=frame.to_csv(index=False).encode())
    assert [stop["demand"] for stop in stops(colgen.read(frame, mapping=mapping))] == [5, 4.5]


def test_rules_come_by_name_as_a_dictionary_or_from_a_file(command, tmp_path):
    trips, file = command("generate", "duties", "--trips=10"), tmp_path / "rules.json"
    file.write_text('{"max_driving": 300}')
    for rules, driving in [("ortools", 540), ({"max_driving": 300}, 300), (file, 300)]:
        assert colgen.read(trips, rules=rules).data()["timetable"]["rules"]["max_driving"] == driving


def test_a_matrix_keeps_labels_that_are_numbers_or_only_head_its_columns():
    stops = pd.DataFrame({"id": [1, 3, 2], "name": ["Depot", "Mill", "Inn"], "demand": [0, 1, 1]})
    values = [[0, 10, 20], [11, 0, 5], [21, 6, 0]]
    by_id = pd.DataFrame(values, index=pd.RangeIndex(1, 4, name="id"), columns=[1, 2, 3])
    by_name = pd.DataFrame(values, columns=["Depot", "Inn", "Mill"])
    for distances in (by_id, by_name):
        instance = colgen.read(stops, distances=distances, capacity=2)
        assert instance.distances().tolist() == [[0, 20, 10], [21, 0, 6], [11, 5, 0]]


def test_a_column_of_midnights_is_a_time_beside_other_times_and_else_a_date():
    places = pd.DataFrame({"name": ["Depot", "A", "B"], "lat": [52, 52.1, 52], "lon": [5, 5, 5.1]})
    opens, closes = (pd.to_datetime([None, time, time]) for time in ("2027-01-04 23:00", "2027-01-05 00:00"))
    orders = places.assign(opens=opens, closes=closes, date=opens.normalize())
    assert len(colgen.solve(colgen.read(orders, service=datetime.timedelta(hours=1))).plan) == 2


def test_a_depot_may_be_a_number_or_a_pair_and_a_matrix_may_hold_timedeltas():
    orders = pd.DataFrame({"id": [1000, 1001], "lat": [52, 52.1], "lon": [5, 5]})
    hours, minutes = (datetime.time(6), datetime.time(18)), np.array([[0, 10], [20, 0]])
    instance = colgen.read(
        orders, depot=1000, depot_hours=hours, distances=minutes, times=(60 * minutes).astype("m8[s]")
    )
    assert (instance.ids, instance.times().tolist()) == (["1001"], minutes.tolist())
    assert colgen.read(orders, depot=(52.2, 5.0)).ids == ["1000", "1001"]
