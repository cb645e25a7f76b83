//! The worker that reads an OpenStreetMap extract. Dropping this ends it.

use js_sys::{Array, Uint8Array};
use solver_core::streets::Wanted;
use wasm_bindgen::prelude::*;
use web_sys::{Event, File, MessageEvent, Worker};

use super::job::{listen, spawn};

pub enum News {
    /// The share that is done.
    Progress(f64),
    Streets(Vec<u8>),
    Failure(String),
}

pub struct Extraction {
    worker: Worker,
    _listener: Closure<dyn FnMut(Event)>,
}

impl Extraction {
    pub fn start(file: &File, wanted: &Wanted, mut hear: impl FnMut(News) + 'static) -> Option<Self> {
        let worker = spawn("?extract")?;
        let mut unsent = Some((worker.clone(), Array::of2(file, &messages::encode(wanted))));
        let listener = Closure::new(move |event: Event| {
            let data = event.dyn_ref().map(MessageEvent::data).unwrap_or_default();
            unsent.take().into_iter().for_each(|(worker, request)| worker.post_message(&request).unwrap_or_default());
            let crash =
                || "the reader stopped; the file may be damaged, or too large for this browser’s memory".to_owned();
            hear(match (data.as_f64(), data.dyn_ref::<Uint8Array>()) {
                (Some(done), _) => News::Progress(done),
                (_, Some(bytes)) => News::Streets(bytes.to_vec()),
                _ => News::Failure(data.as_string().unwrap_or_else(crash)),
            });
        });
        listen(&worker, Some(listener.as_ref().unchecked_ref()));
        Some(Self { worker, _listener: listener })
    }
}

impl Drop for Extraction {
    fn drop(&mut self) {
        listen(&self.worker, None);
        self.worker.terminate();
    }
}
