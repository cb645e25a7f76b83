"""Building an instance in code."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Unpack

from . import _native, schema
from ._crossing import as_list, to_json
from .errors import Fault, InputError
from .instance import Instance

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

INSTANCE_VERSION = 1


class Model:
    """Routes or duties, stated piece by piece. Every keyword is a field of the instance's JSON format.

    Routes have depots, vehicles and stops. Duties have trips, and perhaps places; with a `garage` they are cut from
    blocks, and have bus trips. Values are checked by `build`, which `colgen.solve` calls.
    """

    def __init__(self, **settings: Unpack[schema.Settings]) -> None:
        self._fields: dict[str, Any] = {}
        self._matrices: dict[str, Any] = {}
        self.set(**settings)

    def set(self, **settings: Unpack[schema.Settings]) -> None:
        """Sets fields of the whole problem, such as `most_vehicles`, `notation`, `rules` or `garage`."""
        self._fields |= settings

    def set_matrices(self, **matrices: "ArrayLike") -> None:
        """`distances` and `times` run over the depots and then the stops, and `transfers` over the places.

        A DataFrame with labels names them by their ids. Infinity or a mask says that there is no way, and timedeltas
        count as minutes. The arrays are read by `build`.
        """
        self._matrices |= matrices

    def add_depot(self, **fields: Unpack[schema.StopOutline]) -> str:
        """Returns its id, which by default is "Depot", "Depot 2" and so on."""
        return self._add("depots", "id", "Depot", fields)

    def add_stop(self, **fields: Unpack[schema.StopOutline]) -> str:
        """Returns its id, which by default counts from 1."""
        return self._add("stops", "id", "", fields)

    def add_stops(self, **columns: Any) -> list[str]:
        """Adds a stop for each entry of these arrays, whose keywords are those of `add_stop`. One value holds for all."""
        return [self._add("stops", "id", "", row) for row in _rows(columns)]

    def add_vehicle(self, **fields: Unpack[schema.VehicleOutline]) -> str:
        """Adds a type of vehicle, and returns its name. Without a `count` there are as many as are needed."""
        return self._add("fleet", "name", "Vehicle", fields)

    def add_place(self, **fields: Unpack[schema.BusPlace]) -> str:
        return self._add("places", "id", "", fields)

    def add_trip(self, **fields: Unpack[schema.NewTrip]) -> str:
        """Times are minutes after midnight. The place where it starts is `from_`."""
        return self._add("trips", "id", "", fields)

    def add_trips(self, **columns: Any) -> list[str]:
        """As `add_stops`, for trips."""
        return [self._add("trips", "id", "", row) for row in _rows(columns)]

    def add_bus_trip(self, **fields: Unpack[schema.BusTrip]) -> str:
        """A trip with its calls, for a model with a `garage`."""
        return self._add("trips", "id", "", fields)

    def build(self) -> Instance:
        """Checks every value. Raises `InputError`, whose `column` is the path to the field."""
        kind = "buses" if "garage" in self._fields else "timetable" if "trips" in self._fields else "routes"
        lists: dict[str, Any] = {"depots": [], "stops": [], "fleet": []} if kind == "routes" else {}
        data = to_json({"instance_version": INSTANCE_VERSION, kind: lists | self._fields})
        matrices = {name: self._array(name) for name in self._matrices}
        if faults := [Fault(f"the {name} must be a square matrix") for name, it in matrices.items() if it.ndim != 2]:
            raise InputError(faults)
        return Instance(_native.Instance.build(data, {name: list(matrix) for name, matrix in matrices.items()}))

    def _array(self, name: str) -> "NDArray[np.float64]":
        import numpy as np

        matrix = self._matrices[name]
        if hasattr(matrix, "columns"):
            from .frames import in_order_of

            places = [row["id"] for part in ("depots", "stops", "places") for row in self._fields.get(part, [])]
            matrix = in_order_of(places, matrix, name)
        matrix = np.ma.asanyarray(matrix)
        if matrix.dtype.kind == "m":
            matrix = matrix / np.timedelta64(1, "m")
        return np.ascontiguousarray(matrix.astype(np.float64, copy=False).filled(np.inf))

    def _add(self, name_of_list: str, key: str, stem: str, fields: Mapping[str, Any]) -> str:
        rows = self._fields.setdefault(name_of_list, [])
        number = len(rows) + 1
        usual = stem if stem and number == 1 else f"{stem} {number}".lstrip()
        row = {name.removesuffix("_"): value for name, value in fields.items()}
        rows.append(row | {key: str(row.get(key, usual))})
        return str(rows[-1][key])


def _rows(columns: Mapping[str, Any]) -> list[dict[str, Any]]:
    lists = {name: as_list(values) for name, values in columns.items()}
    shared = {name: value for name, value in lists.items() if not isinstance(value, list | tuple | range)}
    varying = {name: values for name, values in lists.items() if name not in shared}
    lengths = {name: len(values) for name, values in varying.items()}
    if len(set(lengths.values())) != 1:
        raise ValueError(f"give arrays of one length, and not {lengths or 'none'}")
    return [shared | dict(zip(varying, row, strict=True)) for row in zip(*varying.values(), strict=True)]
