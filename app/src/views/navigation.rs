//! The views of the page, each with an address of its own.

use leptos::ev;
use leptos::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Solve,
    Compare,
    Train,
}

const TABS: [(Tab, &str, &str); 3] =
    [(Tab::Solve, "#solve", "Solve"), (Tab::Compare, "#compare", "Compare"), (Tab::Train, "#train", "Train")];

/// The view that the address names, from now on.
pub fn current_tab() -> Memo<Tab> {
    let hash = || window().location().hash().unwrap_or_default();
    let address = RwSignal::new(hash());
    window_event_listener(ev::hashchange, move |_| address.set(hash()));
    Memo::new(move |_| TABS.iter().find(|tab| tab.1 == *address.read()).map_or(Tab::Solve, |tab| tab.0))
}

#[component]
pub fn Navigation(tab: Memo<Tab>) -> impl IntoView {
    let link = move |(own, address, name): (Tab, &'static str, &'static str)| {
        view! { <a href=address aria-current=move || (tab.get() == own).then_some("page")>{name}</a> }
    };
    view! { <nav aria-label="Views">{TABS.map(link)}</nav> }
}
