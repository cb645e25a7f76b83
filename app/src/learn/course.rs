//! The state of the course, and what the student can do to it.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use messages::{Reply, Request};
use solver_core::pictures::projection::Point;
use solver_core::teaching::{Case, Extras, Origin, Recipe, Study, StudyRequest};

use super::homework::Desk;
use super::lesson_state::{Feature, LessonState, Step, VERDICT};
use super::link;
use super::link::{Page, State};
use super::loading::load;
use super::progress::Progress;
use super::seeds::exercise_seed;
use super::setup::Screen;
use super::syllabus::Syllabus;
use crate::browser::worker_client::{CRASHED, WorkerClient};
use crate::plan::open_work::OpenWork;
use crate::widgets::feedback::Feedback;

#[derive(Clone, Copy)]
pub struct Course {
    pub feedback: Feedback,
    open_work: StoredValue<js_sys::Function, LocalStorage>,
    pub syllabus: RwSignal<Option<Arc<Syllabus>>>,
    pub page: RwSignal<Option<Page>>,
    /// The screen on show, with its state as it opened.
    pub screen: RwSignal<Option<Arc<(Screen, LessonState)>>>,
    pub state: RwSignal<Option<LessonState>>,
    /// What the student last asked for. The state lags behind it, and stays where it is if that has a fault.
    pub wanted: RwSignal<Option<(Case, Recipe)>>,
    pub fault: RwSignal<Option<String>>,
    pub is_busy: RwSignal<bool>,
    /// Whether the screen's question is answered, or its task done.
    pub is_settled: RwSignal<bool>,
    pub is_playing: RwSignal<bool>,
    pub is_projected: RwSignal<bool>,
    /// The marks that are lit.
    pub pointed: RwSignal<String>,
    pub progress: RwSignal<Progress>,
    pub desk: RwSignal<Desk>,
    /// The stop that is held, and where it was taken until it has moved.
    pub grip: StoredValue<Option<(usize, Option<Point>)>>,
    /// Counts the openings, so that a late answer to an earlier one is dropped.
    turn: StoredValue<u32>,
    client: WorkerClient,
}

impl Course {
    pub fn new(open_work: js_sys::Function) -> Self {
        Self {
            feedback: Feedback::default(),
            open_work: StoredValue::new_local(open_work),
            syllabus: RwSignal::default(),
            page: RwSignal::default(),
            screen: RwSignal::default(),
            state: RwSignal::default(),
            wanted: RwSignal::default(),
            fault: RwSignal::default(),
            is_busy: RwSignal::default(),
            is_settled: RwSignal::default(),
            is_playing: RwSignal::default(),
            is_projected: RwSignal::default(),
            pointed: RwSignal::default(),
            progress: RwSignal::new(Progress::load()),
            desk: RwSignal::new(Desk::load()),
            grip: StoredValue::default(),
            turn: StoredValue::default(),
            client: WorkerClient::new(),
        }
    }

    pub fn open_work(self, with_file: bool) -> Option<OpenWork> {
        OpenWork::ask(&self.open_work.read_value(), with_file)
    }

    pub fn complain(self, title: &str, cause: &str) {
        self.feedback.complain(title.to_owned(), cause.lines().map(str::to_owned).collect());
    }

    fn next_turn(self) -> u32 {
        self.feedback.notice.set(None);
        self.is_playing.set(false);
        self.is_busy.set(true);
        self.turn.update_value(|turn| *turn += 1);
        self.turn.get_value()
    }

    pub fn visit(self, address: String) {
        let turn = self.next_turn();
        spawn_local(async move {
            let syllabus = match self.syllabus.get_untracked() {
                Some(syllabus) => syllabus,
                None => match load().await {
                    Ok(syllabus) => Arc::new(syllabus),
                    Err(cause) => return self.complain("The lessons could not be read", &cause),
                },
            };
            self.syllabus.set(Some(Arc::clone(&syllabus)));
            let (mut page, mut linked) = link::read(&address);
            let screen = match &page {
                Page::Steps => syllabus.samples.screens.first(),
                Page::Lesson(name, at) => {
                    syllabus.lessons.iter().find(|it| it.name == *name).and_then(|it| it.screens.get(*at))
                }
                Page::Contents | Page::Exercises(_) | Page::Homework | Page::Assignment(_) => None,
            };
            if screen.is_none() && matches!(page, Page::Lesson(..)) {
                (page, linked) = (Page::Contents, Err("The course has no such lesson or screen.".to_owned()));
            }
            let linked =
                linked.inspect_err(|cause| self.complain("This link cannot be opened", cause)).unwrap_or_default();
            self.open(turn, page, screen.cloned(), linked).await;
        });
    }

    /// Shows a screen in the step-through view.
    pub fn show(self, screen: Screen) {
        spawn_local(self.open(self.next_turn(), Page::Steps, Some(screen), None));
    }

    async fn study(self, request: StudyRequest) -> Result<Study, String> {
        match self.client.ask(Request::Study(messages::Packed::new(&request))).await? {
            Reply::Studied(study) if let Some(study) = study.open() => Ok(study),
            _ => Err(CRASHED.to_owned()),
        }
    }

    pub async fn restudy(self, (case, recipe): (Case, Recipe), extras: Extras) -> Result<Study, String> {
        self.study(StudyRequest { origin: Origin::Case(case), recipe, extras }).await
    }

    /// Each exercise on the instance that a sheet's seed gives it.
    pub async fn prepare_sheet(self, screens: Vec<Screen>, sheet: u64) -> Result<Vec<(Screen, LessonState)>, String> {
        let mut exercises = Vec::new();
        for (at, screen) in screens.into_iter().enumerate() {
            let state = self.prepare(&screen, Some(exercise_seed(sheet, at))).await;
            exercises.push((screen.clone(), state.map_err(|cause| format!("{}: {cause}", screen.title))?));
        }
        Ok(exercises)
    }

    async fn prepare(self, screen: &Screen, seed: Option<u64>) -> Result<LessonState, String> {
        let mut state = LessonState::open(screen, self.study(screen.request(seed)).await?)?;
        if !state.recipe.path.is_empty() {
            state.study =
                Arc::new(self.restudy((state.study.case.clone(), state.recipe.clone()), screen.extras).await?);
        }
        Ok(state)
    }

    async fn open(self, turn: u32, page: Page, screen: Option<Screen>, linked: Option<State>) {
        let mut shown = None;
        if let Some(screen) = screen {
            match self.prepare(&screen, None).await {
                Ok(state) => shown = Some((self.restore(turn, &screen, state.clone(), linked).await, screen, state)),
                Err(_) if self.turn.get_value() != turn => return,
                Err(cause) => {
                    self.is_busy.set(false);
                    self.show_state_as_wanted();
                    self.page.maybe_update(|shown| *shown == Some(Page::Steps));
                    return self.complain(&format!("“{}” cannot be shown", screen.title), &cause);
                }
            }
        }
        if self.turn.get_value() != turn {
            return;
        }
        self.is_busy.set(false);
        self.grip.set_value(None);
        self.is_settled.set(false);
        self.pointed.set(String::new());
        self.state.set(shown.as_ref().map(|(state, ..)| state.clone()));
        self.screen.set(shown.map(|(_, screen, opening)| Arc::new((screen, opening))));
        self.show_state_as_wanted();
        self.page.set(Some(page));
    }

    fn show_state_as_wanted(self) {
        self.fault.set(None);
        self.wanted.set(self.state.read().as_ref().map(|state| (state.study.case.clone(), state.recipe.clone())));
    }

    /// The state of a link. A question is always asked of the picture that it was written for.
    async fn restore(self, turn: u32, screen: &Screen, mut state: LessonState, linked: Option<State>) -> LessonState {
        let Some(State { case, recipe, selection }) = linked.filter(|_| screen.question().is_none()) else {
            return state;
        };
        match self.restudy((case, recipe.clone()), screen.extras).await {
            Ok(study) => {
                (state.study, state.recipe) = (Arc::new(study), recipe);
                state.refit();
                state.look(selection);
            }
            Err(cause) if self.turn.get_value() == turn => self.complain("This link cannot be opened", &cause),
            Err(_) => {}
        }
        state
    }

    /// The address of what is on show.
    pub fn address(self) -> Option<String> {
        let (page, state, screen) = (self.page.get()?, self.state.read(), self.screen.read());
        Some(match state.as_ref().filter(|_| screen.as_ref().is_some_and(|screen| screen.0.question().is_none())) {
            Some(it) => page.address_with(&State {
                case: it.study.case.clone(),
                recipe: it.recipe.clone(),
                selection: it.selection,
            }),
            None => page.address(),
        })
    }

    pub fn change(self, change: impl FnOnce(&mut LessonState)) {
        self.state.update(|state| state.iter_mut().next().map(change).unwrap_or_default());
    }

    pub fn has(self, feature: Feature) -> bool {
        self.state.read().as_ref().is_some_and(|state| state.has(feature))
    }

    pub fn can_move(self) -> bool {
        self.state.read().as_ref().is_some_and(LessonState::can_move)
    }

    /// Changes the instance or the recipe, and lets the run follow. Changes that come faster than
    /// the engine answers are taken together.
    pub fn revise(self, change: impl FnOnce(&mut Case, &mut Recipe)) {
        self.wanted.update(|wanted| wanted.as_mut().map(|(case, recipe)| change(case, recipe)).unwrap_or_default());
        if !self.is_busy.get_untracked() {
            self.is_busy.set(true);
            spawn_local(self.follow(self.turn.get_value()));
        }
    }

    async fn follow(self, turn: u32) {
        let extras = self.screen.read_untracked().as_ref().map(|screen| screen.0.extras).unwrap_or_default();
        let (opening, mut answered) = (self.screen.read_untracked().as_ref().map(|screen| screen.0.step), None);
        while let Some(wanted) = self.wanted.get_untracked().filter(|wanted| answered.as_ref() != Some(wanted)) {
            let outcome = self.restudy(wanted.clone(), extras).await;
            if self.turn.get_value() != turn {
                return;
            }
            self.fault.set(outcome.as_ref().err().cloned());
            if let Ok(study) = outcome {
                self.change(|state| {
                    let has_picked = wanted.1.picks != state.recipe.picks;
                    state.replace(study, wanted.1.clone());
                    if self.grip.read_value().is_none() {
                        state.refit();
                    }
                    if let Some(step) =
                        opening.filter(|_| !state.has(Feature::Steps) && !state.has(Feature::Iterations))
                    {
                        state.go_to(step);
                    }
                    if has_picked {
                        state.go_to(Step { iteration: state.recipe.picks.len().saturating_sub(1), line: VERDICT });
                    }
                });
            }
            answered = Some(wanted);
        }
        self.is_busy.set(false);
    }

    /// The question is answered, or the task done: the picture is the student's again.
    pub fn settle(self) {
        let Some(shown) = self.screen.get_untracked() else { return };
        let screen = &shown.0;
        self.is_settled.set(true);
        if let Some(question) = screen.question() {
            self.change(|state| {
                state.features = screen.features.iter().copied().filter(|feature| !feature.holds_back()).collect();
                question.then.into_iter().for_each(|step| state.go_to(step));
            });
        }
        if let Some(Page::Lesson(lesson, _)) = self.page.get_untracked() {
            self.keep(&|progress| progress.finish(&lesson, &screen.title));
        }
    }

    /// Takes the picture back to the one that the question was asked of.
    pub fn unsettle(self) {
        self.is_playing.set(false);
        self.is_settled.set(false);
        self.state.set(self.screen.read_untracked().as_ref().map(|shown| shown.1.clone()));
        untrack(|| self.show_state_as_wanted());
    }

    pub fn keep_on_desk(self, change: &dyn Fn(&mut Desk)) {
        if !self.desk.write().keep(change) {
            let cause = "The browser’s store is full, forbidden, or written by a newer Colgen Lab. Copy the link and download the marks before you leave.";
            self.complain("Your links and marks are not being kept", cause);
        }
    }

    pub fn keep(self, change: &dyn Fn(&mut Progress)) {
        if !self.progress.write().keep(change) {
            let cause =
                "The browser’s store is full, forbidden, or written by a newer Colgen Lab. The lessons still work.";
            self.complain("Your progress is not being kept", cause);
        }
    }
}
