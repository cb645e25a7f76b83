//! The user's own weights: at most one set for each problem and engine, used in place of the shipped.

use leptos::ev;
use leptos::prelude::*;
use solver_core::{Kind, Method, Weights};

use crate::browser::storage;
use crate::widgets::feedback::Notice;

/// A problem, and the method that stands for an engine.
pub type Slot = (Kind, Method);

pub const SLOTS: [Slot; 4] = [
    (Kind::Routing, Method::Root),
    (Kind::Routing, Method::Paper),
    (Kind::Duties, Method::Root),
    (Kind::Duties, Method::Paper),
];

pub fn slot_of(weights: &Weights) -> Slot {
    (weights.problem(), weights.method())
}

/// The name of a slot in the browser's store, and of its file.
pub fn file_stem((kind, method): Slot) -> String {
    format!("weights-{kind:?}-{method:?}").to_lowercase()
}

pub fn title((kind, method): Slot) -> String {
    let problem = if kind == Kind::Duties { "Duties" } else { "Routes" };
    format!("{problem}, {}", if method == Method::Paper { "paper’s method" } else { "fast engine" })
}

#[derive(Clone, Copy)]
pub struct Library {
    own: RwSignal<Vec<Weights>>,
    notice: RwSignal<Option<Notice>>,
    /// Why stored weights are not in use. They stay in the store until they are replaced.
    pub damage: RwSignal<Vec<(Slot, String)>>,
}

impl Library {
    pub fn load(notice: RwSignal<Option<Notice>>) -> Self {
        let library = Self { own: RwSignal::default(), notice, damage: RwSignal::default() };
        SLOTS.into_iter().for_each(|slot| library.hold(slot, Self::stored(slot)));
        window_event_listener(ev::storage, move |event| {
            let changed =
                SLOTS.into_iter().filter(|&slot| event.key().is_some_and(|key| key.ends_with(&file_stem(slot))));
            changed.for_each(|slot| library.hold(slot, Self::stored(slot)));
        });
        library
    }

    fn stored(slot: Slot) -> Option<Result<Weights, String>> {
        Some(Weights::read(storage::load(&file_stem(slot))?.as_bytes()).map_err(|error| error.to_string()))
    }

    fn hold(self, slot: Slot, weights: Option<Result<Weights, String>>) {
        self.damage.write().retain(|damage| damage.0 != slot);
        self.own.write().retain(|weights| slot_of(weights) != slot);
        match weights {
            Some(Ok(weights)) => self.own.write().push(weights),
            Some(Err(cause)) => self.damage.write().push((slot, cause)),
            None => {}
        }
    }

    pub fn get(self, kind: Kind, method: Method) -> Option<Weights> {
        let slot = (kind, if method == Method::Paper { method } else { Method::Root });
        self.own.read().iter().find(|weights| slot_of(weights) == slot).cloned()
    }

    /// Puts `weights` to use. If that would lose others of the user's, it asks first; false on a no.
    pub fn adopt(self, weights: Weights) -> bool {
        let slot = slot_of(&weights);
        let earlier = Self::stored(slot).or_else(|| untrack(|| self.get(slot.0, slot.1)).map(Ok));
        let earlier = earlier.filter(|own| own.as_ref() != Ok(&weights));
        let question = format!("Replace your weights for “{}”? Download them first to keep both.", title(slot));
        let goes_ahead = earlier.is_none() || window().confirm_with_message(&question).unwrap_or_default();
        if goes_ahead {
            self.notice.set(None);
            self.set(slot, Some(weights));
        }
        goes_ahead
    }

    /// `None` goes back to the shipped weights.
    pub fn set(self, slot: Slot, weights: Option<Weights>) {
        if !storage::save(&file_stem(slot), weights.as_ref().map(Weights::to_json).as_deref()) && weights.is_some() {
            let advice = "Its store is full or forbidden. They are in use until you leave: download them to keep them.";
            let title = "The browser did not save the weights".to_owned();
            self.notice.set(Some(Notice { title, lines: vec![advice.to_owned()] }));
        }
        self.hold(slot, weights.map(Ok));
    }
}
