//! The browser's workers, storage and addresses.

pub mod extraction;
pub mod job;
pub mod navigation;
pub mod release;
pub mod storage;
pub mod worker_client;
