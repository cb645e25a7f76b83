//! The worker that a first plan needs: the engine for basic routes, and the readers of instances and of
//! benchmark files. It passes on any other job.

use messages::{File, Reading, Reply, Request, Role};
use solver::{Inbox, Outcome, Solving, drive, reply, serve, stopwatch};

use solver_core::{
    BrokenRules, Decision, Engine, Event, Method, Plan, Preview, Report, read_benchmark, read_routes, write_routes,
};

fn main() {
    console_error_panic_hook::set_once();
    serve(handle);
}

async fn handle(request: Request, inbox: &Inbox) -> Outcome {
    match request {
        Request::Import(file) => reply(&Reply::Imported(Box::new(import(&file).ok_or(Reply::NeedsFullWorker)?))),
        Request::Open(file, role) => solve(&file, role, inbox).await?,
        _ => return Err(Reply::NeedsFullWorker),
    }
    Ok(())
}

fn import(file: &File) -> Option<Reading> {
    let instance = read_benchmark(&file.bytes, &file.reading)?;
    let json = write_routes(&instance)?.into_bytes();
    Some(Reading { preview: Preview::default(), outcome: Ok((instance.outline(), json)) })
}

async fn solve(file: &File, role: Role, inbox: &Inbox) -> Outcome {
    let (clock, Role::Solve(options) | Role::Help(options)) = (Box::new(stopwatch()), &role);
    let needs_network = options.method != Method::Full || options.policy_in_effect().is_learned();
    if !file.edits.is_empty() || needs_network {
        return Err(Reply::NeedsFullWorker);
    }
    let instance = read_routes(&file.bytes).ok_or(Reply::NeedsFullWorker)?;
    let run =
        Engine::basic(&instance, options, matches!(role, Role::Help(_)), clock).ok_or(Reply::NeedsFullWorker)??;
    drive(WithoutNetwork(run), &instance, inbox).await
}

struct WithoutNetwork(Engine);

impl Solving for WithoutNetwork {
    async fn advance(&mut self, seconds: f64) -> Result<bool, Reply> {
        Ok(self.0.work_until(self.0.now() + seconds))
    }

    fn offer(&mut self, plan: &Plan) -> Result<(), BrokenRules> {
        self.0.offer(plan)
    }

    fn news(&mut self) -> (Report, Vec<Event>, Option<Decision>) {
        (self.0.report(), self.0.take_events(), self.0.decision())
    }
}
