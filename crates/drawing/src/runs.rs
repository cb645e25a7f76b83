//! A run cut by driver and by bus. In both, a task has the colour of its duty.

use model::runs::{Activity, Blocks, MINUTE, Seconds, Task};

use crate::axis::Axis;
use crate::svg::Svg;
use crate::{Focus, Scene, Size};

const CHARACTER_WIDTH: f64 = 6.0;
const BAR: f64 = 13.0;
/// The smallest height of a row, in pixels.
const MIN_ROW_HEIGHT: f64 = 19.0;
/// From this height in pixels, a row has room for the names of places beneath its bars.
const LABELLED_ROW_HEIGHT: f64 = 32.0;
/// Minutes.
const NARROWEST_WINDOW: f64 = 30.0;

fn minutes(time: Seconds) -> f64 {
    f64::from(time) / f64::from(MINUTE)
}

/// From the hour before anything happens to the hour after.
pub fn whole_day(scene: &Scene) -> (f64, f64) {
    let tasks = scene.outline.trips.iter().map(|task| (task.start, task.end));
    let spans = tasks.chain(scene.plan().duties.iter().map(|duty| (duty.signs_on, duty.signs_off)));
    let (first, last) = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1440.0));
    ((first / 60.0).floor() * 60.0, (last / 60.0).ceil() * 60.0)
}

/// The window once it is narrowed by `factor` and moved by `widths` times its width; `None` for the whole day.
pub fn zoomed(scene: &Scene, factor: f64, widths: f64) -> Option<(f64, f64)> {
    let day = whole_day(scene);
    let (from, to) = scene.window.unwrap_or(day);
    let width = Some(((to - from) / factor).max(NARROWEST_WINDOW)).filter(|&width| width < day.1 - day.0 - 1.0)?;
    let from = ((from + to) / 2.0 + (widths - 0.5) * width).clamp(day.0, day.1 - width);
    Some((from, from + width))
}

fn row_height(scene: &Scene, rows: usize, (_, height): Size) -> f64 {
    (height / rows.max(1) as f64)
        .floor()
        .clamp(if scene.window.is_some() { LABELLED_ROW_HEIGHT } else { MIN_ROW_HEIGHT }, LABELLED_ROW_HEIGHT + 4.0)
}

pub fn height_by_driver(scene: &Scene, size: Size) -> f64 {
    scene.plan().duties.len() as f64 * row_height(scene, scene.plan().duties.len(), size)
}

pub fn height_by_bus(scene: &Scene, size: Size) -> f64 {
    let buses = scene.outline.blocks.as_ref().map_or(0, Blocks::buses);
    buses as f64 * row_height(scene, buses, size)
}

struct Chart<'a> {
    svg: Svg,
    scene: &'a Scene,
    buses: &'a Blocks,
    axis: Axis,
    row: f64,
    focus: Option<Focus>,
    /// By block, when it leaves the garage.
    pull_outs: Vec<Seconds>,
}

impl<'a> Chart<'a> {
    fn new(scene: &'a Scene, rows: usize, size: Size, focus: Option<Focus>) -> Option<Self> {
        let (buses, axis, row) =
            (scene.outline.blocks.as_ref()?, Axis::new(scene, size.0), row_height(scene, rows, size));
        let (mut svg, mut pull_outs) = (Svg::default(), vec![Seconds::MAX; buses.blocks.len()]);
        buses.tasks.iter().for_each(|task| pull_outs[task.block] = task.start.min(pull_outs[task.block]));
        if focus.is_none() {
            axis.draw_grid(&mut svg, rows as f64 * row);
        }
        Some(Self { svg, scene, buses, axis, row, focus, pull_outs })
    }

    /// The height of the bars in a row.
    fn middle(&self, row: usize) -> f64 {
        (row as f64 + 0.5) * self.row - if self.row >= LABELLED_ROW_HEIGHT { 4.0 } else { -1.0 }
    }

    fn bar(&mut self, class: &str, (from, to): (f64, f64), middle: f64, height: f64) {
        if self.axis.shows(from, to) {
            self.svg.bar(class, self.axis.span(from, to), middle, height);
        }
    }

    fn task(&mut self, at: usize, middle: f64, lacks_driver: bool) {
        let task = &self.buses.tasks[at];
        let class = match self.focus.is_some_and(|focus| focus.item == Some(at)) {
            true => "marked",
            false if lacks_driver || self.scene.faulty.contains(&task.id) => "faulty",
            false if self.scene.locked_tasks.contains(&task.id) => "held",
            false => "",
        };
        self.svg.open_item(at, class);
        for movement in &task.movements {
            let span = (minutes(movement.start), minutes(movement.end));
            let (class, height) = match movement.activity {
                Activity::Trip => ("trip", BAR),
                Activity::Layover => ("wait", BAR),
                _ => ("empty-run", 0.6 * BAR),
            };
            self.bar(class, span, middle, height);
            let (name, (left, right)) =
                (if self.buses.garage.is_some() { &movement.line } else { &task.id }, self.axis.span(span.0, span.1));
            if !name.is_empty() && CHARACTER_WIDTH * (name.chars().count() + 1) as f64 <= right - left {
                self.svg.text("name middle", ((left + right) / 2.0, middle), name);
            }
        }
        self.svg.close();
    }

    /// `whose` says in a word what the other chart has for it.
    fn piece(&mut self, tasks: &[usize], row: usize, whose: &str) {
        let (middle, buses) = (self.middle(row), self.buses);
        let [first, last]: [&Task; 2] = [0, tasks.len() - 1].map(|at| &buses.tasks[tasks[at]]);
        tasks.iter().for_each(|&at| self.task(at, middle, false));
        let (start, (left, right)) = (minutes(first.start), self.axis.span(minutes(first.start), minutes(last.end)));
        if first.start > self.pull_outs[first.block] && self.axis.shows(start, start) {
            self.svg.add(format_args!(
                r#"<path class="relief" d="M{left:.1} {:.1}l-3.5 -6h7z"/>"#,
                middle - BAR / 2.0 + 2.0
            ));
        }
        let (text, room) =
            (format!("{whose} · {}", buses.places[first.from].name), ((right - left) / CHARACTER_WIDTH) as usize);
        if self.row >= LABELLED_ROW_HEIGHT && room >= whose.len() {
            let text = match text.chars().count() <= room {
                true => text,
                false if room > whose.len() + 8 => text.chars().take(room - 1).chain(['…']).collect(),
                false => whose.to_owned(),
            };
            self.svg.text("tick", (left, middle + BAR), &text);
        }
    }
}

fn pieces(duty: &model::duties::Duty) -> impl Iterator<Item = &[usize]> {
    let ends = duty.pieces.iter().skip(1).copied().chain([duty.trips.len()]);
    duty.pieces.iter().zip(ends).map(|(&first, end)| &duty.trips[first..end])
}

pub fn by_driver(scene: &Scene, size: Size, focus: Option<Focus>) -> String {
    let duties = &scene.plan().duties;
    let Some(mut chart) = Chart::new(scene, duties.len(), size, focus) else { return String::new() };
    for at in (0..duties.len()).filter(scene.shown(focus)) {
        let (duty, middle) = (&duties[at], chart.middle(at));
        chart.axis.open_row(&mut chart.svg, scene, at, chart.row);
        let starts = [duty.signs_on].into_iter().chain(duty.splits.iter().map(|split| split.1));
        for span in starts.zip(duty.splits.iter().map(|split| split.0).chain([duty.signs_off])) {
            chart.bar("travel", span, middle, 1.5);
        }
        duty.transfers.iter().for_each(|&span| chart.bar("transfer", span, middle, 0.3 * BAR));
        for tasks in pieces(duty) {
            let bus = chart.buses.blocks[chart.buses.tasks[tasks[0]].block].bus;
            chart.piece(tasks, at, &format!("Bus {}", bus + 1));
        }
        duty.breaks.iter().for_each(|&span| chart.bar("rest", span, middle, 0.5 * BAR));
        chart.svg.close();
    }
    chart.svg.0
}

pub fn by_bus(scene: &Scene, size: Size, focus: Option<Focus>) -> String {
    let count = scene.outline.blocks.as_ref().map_or(0, Blocks::buses);
    let Some(mut chart) = Chart::new(scene, count, size, focus) else { return String::new() };
    let (buses, duties) = (chart.buses, &scene.plan().duties);
    let bus_of = |task: usize| buses.blocks[buses.tasks[task].block].bus;
    for bus in (0..count).filter(|_| focus.is_none()) {
        chart.svg.text(
            "tick end",
            (chart.axis.x(f64::MIN) - 10.0, (bus as f64 + 0.5) * chart.row),
            &(bus + 1).to_string(),
        );
    }
    let undriven =
        scene.review.as_ref().map_or_else(|| (0..buses.tasks.len()).collect(), |review| review.unserved.clone());
    for at in undriven.into_iter().filter(|&at| focus.is_none_or(|focus| focus.item == Some(at))) {
        chart.task(at, chart.middle(bus_of(at)), scene.review.is_some());
    }
    for at in (0..duties.len()).filter(scene.shown(focus)) {
        chart.svg.open_path(scene, at);
        pieces(&duties[at])
            .for_each(|tasks| chart.piece(tasks, bus_of(tasks[0]), &format!("Duty {}", scene.number(at))));
        chart.svg.close();
    }
    chart.svg.0
}
