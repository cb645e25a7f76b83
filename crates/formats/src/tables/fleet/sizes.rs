//! How large the vehicles are.

use streets::{Mode, Size};

use super::super::columns::FleetField;
use super::super::units::Measure;
use super::terms::{Term, Terms};

/// Kilograms. A vehicle that carries or weighs more is no bicycle, whatever it is called.
const HEAVIEST_BICYCLE: f64 = 700.0;

impl super::Vehicle {
    /// What the row leaves blank follows from what it is called, from its gross weight, or from its payload in kilograms.
    pub fn size(&self, payload: Option<f64>, is_stored: bool) -> Size {
        let is_called = |term: Term| self.kinds.iter().any(|kind| Terms::of(kind).has(term));
        let [tonnes, height, width, length] = Measure::ALL.map(|measure| self.figure(FleetField::Size(measure)));
        let is_light = payload.into_iter().chain(tonnes.map(|it| 1000.0 * it)).all(|it| it <= HEAVIEST_BICYCLE);
        let usual = match tonnes {
            _ if is_called(Term::Bicycle) && is_light && !is_called(Term::Motor) && !is_stored => Size::BICYCLE,
            Some(tonnes) if tonnes <= Size::VAN.tonnes => Size::VAN,
            _ if is_called(Term::Bus) => Size::BUS,
            Some(_) => Size::for_payload(payload).max(Size::LORRY),
            None if is_called(Term::Lorry) => Size::for_payload(payload).max(Size::LORRY),
            None => Size::for_payload(payload),
        };
        Size {
            tonnes: tonnes.unwrap_or(usual.tonnes),
            height: height.unwrap_or(usual.height),
            width: width.unwrap_or(usual.width),
            length: length.unwrap_or(usual.length),
            mode: if usual.mode == Mode::Bicycle { Mode::Bicycle } else { Mode::Goods },
        }
    }
}
