//! The part of an extract that an instance needs, with its ways worked out. Projects store it, so its bytes are a stored format.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use model::roads::{Backdrop, Leg, LegTable, Polyline, RoadUser, Roads, Spot};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::backdrop;
use crate::network::{Network, Point, metres_between, point_at, spot_of};
use crate::router::Router;
use crate::size::{Mode, Size};
use crate::snapping::{Snap, Snapper};

const MARK: &[u8] = b"colgen streets ";
/// Version 2 adds the [`Surroundings`] after all of version 1. Version 3 is a list of those, one for each kind of vehicle.
const VERSION: u8 = 3;
/// The metres that a driver can be asked to walk to a stop. The second is for a bus's terminus, and for streets of version 1.
const LONGEST_WALK: [f64; 2] = [500.0, 2_000.0];

/// A place that an address may mean.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    pub label: String,
    pub spot: Spot,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Lookup {
    /// Best first.
    pub candidates: Vec<Candidate>,
    /// Whether the first has the street and the number, and no rival.
    pub is_sure: bool,
}

/// What a network was made for, and what lies between its roads.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Surroundings {
    /// The vehicle that the open roads are open to. Version 1 heeded no size.
    pub size: Option<Size>,
    /// The rivers, canals and coasts near the places.
    pub waters: Vec<Vec<Point>>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StreetMap {
    /// Every arc that is open can be reached from every other.
    network: Network,
    /// In order.
    places: Vec<(Point, Snap)>,
    /// Between those, row by row.
    legs: Vec<Leg>,
    /// Metres from a place, within which no street of the extract was left out.
    reach: f64,
    pub addresses: BTreeMap<String, Lookup>,
    #[serde(skip)]
    surroundings: Surroundings,
    /// Those of smaller kinds of vehicle, around the same places.
    #[serde(skip)]
    pub smaller: Vec<Arc<Self>>,
    #[serde(skip)]
    snapper: OnceLock<Snapper>,
    /// Forward and reversed.
    #[serde(skip)]
    routers: [OnceLock<Router>; 2],
    #[serde(skip)]
    tracks: Mutex<FxHashMap<[Point; 2], Polyline>>,
    #[serde(skip)]
    backdrop: OnceLock<Backdrop>,
}

impl StreetMap {
    /// `None` if there is no place, or no road to stop on. `progress` is told the share that is done.
    pub fn new(
        (network, surroundings): (Network, Surroundings),
        spots: &[Spot],
        reach: f64,
        progress: &mut dyn FnMut(f64),
    ) -> Option<Self> {
        let mut points: Vec<Point> = spots.iter().copied().map(point_at).collect();
        points.sort_unstable();
        points.dedup();
        let snapper = Snapper::new(&network, &surroundings.waters);
        let snaps: Vec<Snap> = points.iter().map(|&point| snapper.snap(&network, point)).collect::<Option<_>>()?;
        let (router, mut legs) = (Router::new(&network, false), Vec::new());
        for (at, &from) in snaps.iter().enumerate() {
            progress(at as f64 / snaps.len() as f64);
            legs.extend(router.legs(from, &snaps));
        }
        let (addresses, routers, tracks, backdrop) = Default::default();
        let places = points.into_iter().zip(snaps).collect();
        Some(Self {
            network,
            places,
            legs,
            reach,
            addresses,
            surroundings,
            smaller: Vec::new(),
            snapper: snapper.into(),
            routers,
            tracks,
            backdrop,
        })
        .filter(|it| !it.legs.is_empty())
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let maps = [self].into_iter().chain(self.smaller.iter().map(Arc::as_ref));
        let maps: Vec<_> = maps.map(|map| (map, &map.surroundings)).collect();
        postcard::to_extend(&maps, [MARK, &[VERSION]].concat()).unwrap_or_default()
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        let is_sound = |it: &Self| {
            let is_on_road =
                |snap: &Snap| (snap.segment as usize) < it.network.segments.len() && (0.0..=1.0).contains(&snap.share);
            it.network.is_sound()
                && !it.legs.is_empty()
                && it.legs.len() == it.places.len().pow(2)
                && it.places.iter().all(|place| is_on_road(&place.1))
        };
        let read: Option<Vec<(Self, Surroundings)>> = match bytes.strip_prefix(MARK) {
            Some([1, content @ ..]) => postcard::from_bytes(content).ok().map(|map| vec![(map, Default::default())]),
            Some([2, content @ ..]) => postcard::from_bytes(content).ok().map(|only| vec![only]),
            Some([VERSION, content @ ..]) => postcard::from_bytes(content).ok(),
            Some([newer, ..]) if *newer > VERSION => {
                return Err(format!("the streets have format version {newer}, and need a newer Colgen Lab"));
            }
            _ => None,
        };
        let read = read.filter(|maps| maps.iter().all(|it| is_sound(&it.0)));
        let mut maps = read.into_iter().flatten().map(|(map, surroundings)| Self { surroundings, ..map });
        let largest = maps.next().ok_or("the streets are damaged")?;
        Ok(Self { smaller: maps.map(Arc::new).collect(), ..largest })
    }

    /// The roads of this kind of vehicle, or else those of the largest.
    pub fn for_user(self: &Arc<Self>, user: RoadUser) -> &Arc<Self> {
        self.smaller.iter().find(|map| map.user() == user).unwrap_or(self)
    }

    pub fn size(&self) -> Option<Size> {
        self.surroundings.size
    }

    pub fn leg(&self, from: Spot, to: Spot) -> Leg {
        match self.known(from).zip(self.known(to)) {
            Some((from, to)) => self.legs[from * self.places.len() + to],
            None => self.router(false).legs(self.snap(from), &[self.snap(to)])[0],
        }
    }

    fn known(&self, spot: Spot) -> Option<usize> {
        self.places.binary_search_by_key(&point_at(spot), |place| place.0).ok()
    }

    fn snap(&self, spot: Spot) -> Snap {
        let known = self.known(spot).map(|at| self.places[at].1);
        let snapper = || self.snapper.get_or_init(|| Snapper::new(&self.network, &self.surroundings.waters));
        known.or_else(|| snapper().snap(&self.network, point_at(spot))).unwrap_or(self.places[0].1)
    }

    fn router(&self, is_reversed: bool) -> &Router {
        self.routers[usize::from(is_reversed)].get_or_init(|| Router::new(&self.network, is_reversed))
    }
}

impl Roads for StreetMap {
    /// A new spot takes one search from it, and one to it.
    fn legs(self: Arc<Self>, spots: &[Spot]) -> LegTable {
        let (known, snaps): (Vec<_>, Vec<_>) = spots.iter().map(|&spot| (self.known(spot), self.snap(spot))).unzip();
        let [rows, columns]: [Vec<Vec<Leg>>; 2] = [false, true].map(|is_reversed| {
            let search = |at: usize| known[at].is_none().then(|| self.router(is_reversed).legs(snaps[at], &snaps));
            (0..spots.len()).map(|at| search(at).unwrap_or_default()).collect()
        });
        Box::new(move |from, to| match (known[from], known[to]) {
            (Some(from), Some(to)) => self.legs[from * self.places.len() + to],
            (Some(_), None) => columns[to][from],
            (None, _) => rows[from][to],
        })
    }

    fn user(&self) -> RoadUser {
        self.size().unwrap_or_default().user()
    }

    fn of_smaller(&self, user: RoadUser) -> Option<Arc<dyn Roads>> {
        self.smaller.iter().find(|map| map.user() == user).map(|map| Arc::clone(map) as _)
    }

    fn to_bytes(&self) -> Vec<u8> {
        Self::to_bytes(self)
    }

    fn track(&self, from: Spot, to: Spot) -> Polyline {
        let find = || {
            self.router(false).track(&self.network, self.snap(from), self.snap(to)).into_iter().map(spot_of).collect()
        };
        self.tracks
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry([from, to].map(point_at))
            .or_insert_with(find)
            .clone()
    }

    fn metres_from_road(&self, spot: Spot) -> f64 {
        self.snap(spot).metres_off
    }

    fn longest_walk(&self) -> f64 {
        LONGEST_WALK[usize::from(self.size().is_none_or(|size| size.mode == Mode::Bus))]
    }

    fn covers(&self, spot: Spot) -> bool {
        self.known(spot).is_some()
            || self.places.iter().any(|place| metres_between(place.0, point_at(spot)) <= self.reach)
    }

    fn backdrop(&self) -> Backdrop {
        let places = || self.places.iter().map(|place| place.0).collect::<Vec<_>>();
        self.backdrop.get_or_init(|| backdrop::around(&self.network, &places())).clone()
    }
}
