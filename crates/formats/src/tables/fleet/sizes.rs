//! How large the vehicles are. All share one set of roads.

use streets::Size;

use super::super::columns::FleetField;
use super::super::units::Measure;
use super::terms::{Term, Terms};

impl super::Vehicle {
    /// What the row leaves blank follows from what it is called, from its gross weight, or from its payload in kilograms.
    pub fn size(&self, payload: Option<f64>) -> Size {
        let is_called = |term: Term| self.kinds.iter().any(|kind| Terms::of(kind).has(term));
        let [tonnes, height, width, length] = Measure::ALL.map(|measure| self.figure(FleetField::Size(measure)));
        let usual = match tonnes {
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
            is_bus: false,
        }
    }
}
