//! How large a vehicle is, as far as that closes roads to it.

use std::collections::BTreeMap;

use model::roads::RoadUser;
use serde::{Deserialize, Serialize};

/// Kilograms. No vehicle of 3.5 t carries more, and no rigid lorry more than the second.
const LARGEST_PAYLOADS: [f64; 2] = [1_600.0, 10_000.0];

/// Which signs apply to a vehicle. The first two are stored as version 2 stored its "no" and "yes" to being a bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mode {
    Goods,
    /// It may use what is reserved for buses in public service.
    Bus,
    Bicycle,
}

/// Lengths are in metres. The usual sizes are at the large end of their kind, so that a road that is open to them is safe.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Size {
    /// The permitted gross weight.
    pub tonnes: f64,
    pub height: f64,
    pub width: f64,
    pub length: f64,
    pub mode: Mode,
}

impl Default for Size {
    fn default() -> Self {
        Self::VAN
    }
}

impl Size {
    pub const VAN: Self = Self { tonnes: 3.5, height: 2.8, width: 2.1, length: 7.0, mode: Mode::Goods };
    pub const LORRY: Self = Self { tonnes: 18.0, height: 4.0, width: 2.55, length: 10.0, mode: Mode::Goods };
    pub const ARTICULATED: Self = Self { tonnes: 40.0, length: 16.5, ..Self::LORRY };
    pub const BUS: Self = Self { tonnes: 18.0, height: 3.4, width: 2.55, length: 12.0, mode: Mode::Bus };
    /// A cargo bike with three wheels.
    pub const BICYCLE: Self = Self { tonnes: 0.35, height: 1.9, width: 1.0, length: 2.8, mode: Mode::Bicycle };

    /// The usual size of a vehicle that carries this many kilograms; a van, if that is not known.
    pub fn for_payload(kilograms: Option<f64>) -> Self {
        [Self::VAN, Self::LORRY, Self::ARTICULATED][LARGEST_PAYLOADS.partition_point(|&most| Some(most) < kilograms)]
    }

    /// Whether signs for heavy goods vehicles apply to it.
    pub fn is_lorry(self) -> bool {
        self.tonnes > Self::VAN.tonnes && self.mode == Mode::Goods
    }

    pub fn user(self) -> RoadUser {
        match self.mode {
            Mode::Bicycle => RoadUser::Bicycle,
            _ if self.tonnes > Self::VAN.tonnes => RoadUser::Lorry,
            _ => RoadUser::Van,
        }
    }

    /// For each kind of vehicle among these, a size as large as any of them. The largest kind comes first.
    pub fn largest_of_each_kind(sizes: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut largest = BTreeMap::<RoadUser, Self>::new();
        for size in sizes {
            largest.entry(size.user()).and_modify(|known| *known = known.max(size)).or_insert(size);
        }
        largest.into_values().collect()
    }

    /// A vehicle that is as large as either.
    pub fn max(self, other: Self) -> Self {
        Self {
            tonnes: self.tonnes.max(other.tonnes),
            height: self.height.max(other.height),
            width: self.width.max(other.width),
            length: self.length.max(other.length),
            mode: if self.mode == other.mode { self.mode } else { Mode::Goods },
        }
    }
}

impl std::fmt::Display for Size {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let [tonnes, height, width, length] =
            [self.tonnes, self.height, self.width, self.length].map(model::figures::number);
        write!(out, "{tonnes} t, {height} m high, {width} m wide and {length} m long")
    }
}
