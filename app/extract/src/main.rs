//! The worker that reads an OpenStreetMap extract, a slice at a time, so that the file is never in memory.
//!
//! It is sent the file and what is wanted of it, once it has posted a first number. A number is the share that is done, a
//! text says why it failed, and bytes are the streets.

use std::cell::RefCell;
use std::io::{self, BufReader, Read};

use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DedicatedWorkerGlobalScope, FileReaderSync, MessageEvent};

const SLICE: usize = 4 << 20;
/// The least progress that is worth a message.
const STEP: f64 = 0.005;

thread_local! {
    /// The decoder wants a reader that could be sent to another thread, which a `Blob` cannot be.
    static FILE: RefCell<Option<Blob>> = RefCell::default();
}

struct Slices {
    offset: f64,
}

impl Read for Slices {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let slice = |file: &Blob| {
            FileReaderSync::new()?
                .read_as_array_buffer(&file.slice_with_f64_and_f64(self.offset, self.offset + buffer.len() as f64)?)
        };
        let content = FILE.with_borrow(|file| file.as_ref().and_then(|file| slice(file).ok()));
        let bytes = Uint8Array::new(&content.ok_or_else(|| io::Error::other("the file was moved or changed"))?.into());
        let length = bytes.length() as usize;
        bytes.copy_to(&mut buffer[..length]);
        self.offset += length as f64;
        Ok(length)
    }
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(message: JsValue) {
    scope().post_message(&message).unwrap_or_default();
}

fn streets(request: &Array) -> Result<Vec<u8>, String> {
    let file: Blob = request.get(0).unchecked_into();
    let wanted = postcard::from_bytes(&Uint8Array::new(&request.get(1)).to_vec()).map_err(|error| error.to_string())?;
    let (size, mut told) = (file.size() as u64, 0.0);
    FILE.set(Some(file));
    let mut progress = |done: f64| {
        if done >= told + STEP {
            told = done;
            post(done.into());
        }
    };
    let open = || Ok(BufReader::with_capacity(SLICE, Slices { offset: 0.0 }));
    Ok(solver_core::extracts::extract((open, size), &wanted, &mut progress)?.to_bytes())
}

fn main() {
    console_error_panic_hook::set_once();
    let answer = |event: MessageEvent| {
        post(
            streets(&Array::from(&event.data()))
                .map_or_else(JsValue::from, |bytes| Uint8Array::from(&bytes[..]).into()),
        );
    };
    scope().set_onmessage(Some(Closure::<dyn Fn(_)>::new(answer).into_js_value().unchecked_ref()));
    post(0.0.into());
}
