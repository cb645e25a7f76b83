//! A race's table and curves.

use leptos::prelude::*;
use solver_core::figures::{counted, hundredths, number};

use crate::charts::convergence;
use crate::compare::Race;
use crate::compare::standings::Standings;
use crate::widgets::files::download;
use crate::widgets::layers::measured;

fn table(standings: &Standings) -> impl IntoView + use<> {
    let rows: Vec<_> = (0..standings.entrants.len()).map(|entrant| standings.row(entrant)).collect();
    let best = rows.iter().filter_map(|row| row.rank).reduce(f64::min);
    let cell =
        |figure: Option<f64>, text: fn(f64) -> String| view! { <td>{figure.map_or_else(|| "–".to_owned(), text)}</td> };
    let time = |seconds: f64| format!("{seconds:.3} s");
    let lines = rows.into_iter().zip(standings.entrants.clone()).enumerate().map(|(at, (row, name))| {
        view! {
            <tr class:chosen=row.rank.is_some() && row.rank == best>
                <th scope="row"><i class=format!("swatch c{at}")></i>{name}</th>
                {cell(row.cost, hundredths)}{cell(row.root_seconds, time)}{cell(row.seconds, time)}
                {cell(row.iterations.map(f64::round), number)}{cell(row.rank, hundredths)}
            </tr>
        }
    });
    let (done, all) = (standings.heats().count(), standings.instances.len());
    let scope = if done < all { format!("{done} of {all} instances") } else { counted(all, "instance", "instances") };
    view! {
        <div class="scroller" tabindex="0">
            <table class="figures" id="standings">
                <thead><tr><td></td><th>"Cost"</th><th>"Root LP at"</th><th>"Time"</th><th>"Iterations"</th><th>"Rank"</th></tr></thead>
                <tbody>{lines.collect_view()}</tbody>
            </table>
        </div>
        <p class="hint">{format!("Means over {scope}, ranked by {}. A dash means that some run did not get there.", standings.ranked_by())}</p>
    }
}

#[component]
pub fn Results(race: Race, title: &'static str, #[prop(optional, into)] verdict: Signal<String>) -> impl IntoView {
    let (frame, size) = measured();
    let instances = Memo::new(move |_| race.standings.read().instances.clone());
    let under_way = Memo::new(move |_| race.standings.read().results.last().map_or(0, |result| result.instance));
    // The chart follows the race until the user picks an instance.
    let picked = RwSignal::new(None::<usize>);
    let shown = move || picked.get().filter(|&picked| picked <= under_way.get()).unwrap_or(under_way.get());
    let chart = move || {
        let (standings, shown) = (race.standings.read(), shown());
        let results: Vec<_> = standings.results.iter().filter(|result| result.instance == shown).collect();
        convergence::draw(&results, size.get()).unwrap_or_else(|| r#"<p class="empty">No curve yet.</p>"#.to_owned())
    };
    let option = move |(at, name): (usize, String)| {
        view! { <option value=at disabled=move || under_way.get().lt(&at) prop:selected=move || shown() == at>{name}</option> }
    };
    let save =
        move |_| race.standings.read().csv().iter().for_each(|text| download("comparison.csv", "text/csv", text));
    view! {
        <div class="results">
            <section class="panel padded">
                <div class="heading"><h2>{title}</h2><button on:click=save title="One line for each run">"Download CSV"</button></div>
                <p id="gain" hidden=move || verdict.read().is_empty()>{verdict}</p>
                {move || table(&race.standings.read())}
            </section>
            <section class="panel" id="curves">
                <div class="heading">
                    <h2>"The master’s value over time"</h2>
                    <select aria-label="Instance in the chart" on:change=move |event| picked.set(event_target_value(&event).parse().ok())>
                        {move || instances.get().into_iter().enumerate().map(option).collect_view()}
                    </select>
                </div>
                <div class="frame chart" role="img" aria-label="The master’s value over time, for each entrant" node_ref=frame inner_html=chart></div>
            </section>
        </div>
    }
}
