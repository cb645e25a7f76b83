//! Hearing the page in the middle of a job.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::rc::Rc;
use std::task::{Poll, Waker};

use solver_core::Plan;
use wasm_bindgen::prelude::*;
use web_sys::MessageChannel;

pub struct Inbox {
    pub offers: RefCell<Vec<Plan>>,
    paused: Cell<bool>,
    /// A message to itself queues behind those of the page, without a timer's delay.
    channel: MessageChannel,
    echoed: Cell<bool>,
    waiting: Cell<Option<Waker>>,
}

impl Inbox {
    pub fn new() -> Rc<Self> {
        let channel = MessageChannel::new().expect_throw("workers have message channels");
        let (offers, paused, echoed, waiting) = Default::default();
        let inbox = Rc::new(Self { offers, paused, channel, echoed, waiting });
        let hearer = Rc::clone(&inbox);
        let on_echo = Closure::<dyn Fn()>::new(move || {
            hearer.echoed.set(true);
            hearer.wake();
        });
        inbox.channel.port1().set_onmessage(Some(on_echo.into_js_value().unchecked_ref()));
        inbox
    }

    pub fn pause(&self, paused: bool) {
        self.paused.set(paused);
        self.wake();
    }

    /// Lets the page's messages in, and waits for as long as the page has asked for a pause.
    pub async fn listen(&self) {
        self.echoed.set(false);
        self.channel.port2().post_message(&JsValue::NULL).unwrap_or_default();
        poll_fn(|context| {
            self.waiting.set(Some(context.waker().clone()));
            if self.echoed.get() && !self.paused.get() { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
    }

    fn wake(&self) {
        self.waiting.take().into_iter().for_each(Waker::wake);
    }
}
