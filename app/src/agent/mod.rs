//! What the Q-network needs in a browser: a device, and weights.

pub mod device_picker;
pub mod devices;
pub mod library;
