//! The views of the page, each with an address of its own.

use leptos::ev;
use leptos::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Solve,
    Learn,
    Compare,
    Train,
}

const TABS: [(Tab, &str, &str); 4] = [
    (Tab::Solve, "#solve", "Solve"),
    (Tab::Learn, "#learn", "Learn"),
    (Tab::Compare, "#compare", "Compare"),
    (Tab::Train, "#train", "Train"),
];

pub fn hash() -> String {
    window().location().hash().unwrap_or_default()
}

pub fn go_to(address: &str) {
    window().location().set_hash(address).unwrap_or_default();
}

/// The view that the address names, from now on.
pub fn current_tab() -> Memo<Tab> {
    let address = RwSignal::new(hash());
    window_event_listener(ev::hashchange, move |_| address.set(hash()));
    let is_named = move |own: &str| address.read().split('/').next() == Some(own);
    Memo::new(move |_| TABS.iter().find(|tab| is_named(tab.1)).map_or(Tab::Solve, |tab| tab.0))
}

#[component]
pub fn Navigation(tab: Memo<Tab>) -> impl IntoView {
    let link = move |(own, address, name): (Tab, &'static str, &'static str)| {
        view! { <a href=address aria-current=move || (tab.get() == own).then_some("page")>{name}</a> }
    };
    view! { <nav aria-label="Views">{TABS.map(link)}</nav> }
}
