//! The workers that can take any job. The two differ only in the device that the Q-network runs on.

mod editing;
mod race;
mod train;

use messages::{File, Packed, Reading, Reply, Request, Role};
use solver::{Inbox, Outcome, Solving, drive, reply, serve, stopwatch};
use solver_core::{
    BrokenRules, Decision, Device, DeviceError, Event, InputError, Instance, InstanceData, Plan, Preview, Report, Run,
    import_stored, measure,
};

pub fn start(device: Device) {
    serve(async move |request, inbox| handle(request, &device, inbox).await);
}

async fn handle(request: Request, device: &Device, inbox: &Inbox) -> Outcome {
    match request {
        Request::Import(file) => reply(&Reply::Imported(Box::new(import(&file)))),
        Request::Upgrade { file, is_version_1, ids } => {
            reply(&Reply::Upgraded(Box::new(import_stored(&file.bytes, &file.reading, is_version_1, &ids)?.0)));
        }
        Request::Open(file, role) => open(file, role, device, inbox).await?,
        Request::Train(job) => train::train(*job, device, inbox).await?,
        Request::Race(files, entrants) => race::race(&files, &entrants)?,
        Request::Trial => reply(&Reply::Tried(measure(device, &stopwatch()).await.map_err(failure)?)),
        Request::Study(request) => reply(&Reply::Studied(Packed::new(&request.open().ok_or(Reply::Crashed)?.run()?))),
        Request::Do(instance, work, task) => reply(&editing::work(instance, &work, task)?),
        Request::Offer(_) | Request::Pause(_) => {}
    }
    Ok(())
}

fn import(file: &File) -> Reading {
    let (preview, outcome) = Preview::read(&file.bytes, &file.reading);
    Reading { preview, outcome: outcome.map(|it| (it.outline(), InstanceData::of(&it).to_json().into_bytes())) }
}

async fn open(file: File, role: Role, device: &Device, inbox: &Inbox) -> Outcome {
    let (clock, instance) = (stopwatch(), read(&file)?);
    drop(file);
    let run = match role {
        Role::Solve(options) => Run::new(&instance, &options, clock)?,
        Role::Help(options) => Run::helper(&instance, &options, clock),
    };
    drive(OnDevice(run, device), &instance, inbox).await
}

struct OnDevice<'a>(Run, &'a Device);

impl Solving for OnDevice<'_> {
    async fn advance(&mut self, seconds: f64) -> Result<bool, Reply> {
        self.0.advance_on(self.1, seconds).await.map_err(failure)
    }

    fn offer(&mut self, plan: &Plan) -> Result<(), BrokenRules> {
        self.0.offer(plan)
    }

    fn news(&mut self) -> (Report, Vec<Event>, Option<Decision>) {
        (self.0.brief_report(), self.0.take_events(), self.0.decision())
    }
}

pub fn failure(error: DeviceError) -> Reply {
    Reply::DeviceFailed(error.to_string())
}

fn read(file: &File) -> Result<Instance, InputError> {
    Ok(file.edits.apply(Instance::read(&file.bytes, &*file.reading)?)?)
}
